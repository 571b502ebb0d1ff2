import { describeMetadata } from "../src/storage/metadata/testing/contract.ts";
import { createDatabase } from "./support/postgres.ts";

describeMetadata("PostgreSQL", async () => ({ postgresUrl: await createDatabase() }));
