import pg from "pg";
import { SERVICE_HOST, uniqueName } from "./environment.ts";

const SERVER = `postgres://reeve:reeve@${SERVICE_HOST}:5433`;

export async function queryDatabase(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

/** Creates an empty database, and returns its URL. */
export async function createDatabase(): Promise<string> {
  const name = uniqueName("test");
  await queryDatabase(`${SERVER}/reeve`, `CREATE DATABASE ${pg.escapeIdentifier(name)}`);
  return `${SERVER}/${name}`;
}
