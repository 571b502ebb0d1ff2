import { join } from "node:path";
import { useScratch } from "../../../test/support/scratch.ts";
import { describeMetadata } from "./testing/contract.ts";

const scratch = useScratch();

describeMetadata("SQLite", () => ({ sqliteFile: join(scratch(), "metadata.db") }));
