import pg from "pg";
import { SERVICE_HOST, uniqueName } from "./environment.ts";

const SERVER = `postgres://reeve:reeve@${SERVICE_HOST}:5433`;

/** Creates an empty database, and returns its URL. */
export async function createDatabase(): Promise<string> {
  const name = uniqueName("test");
  const client = new pg.Client(`${SERVER}/reeve`);
  await client.connect();
  try {
    await client.query(`CREATE DATABASE ${client.escapeIdentifier(name)}`);
  } finally {
    await client.end();
  }
  return `${SERVER}/${name}`;
}
