/** Joda-Time's patterns as SQL, in English. Times are BIGINT milliseconds. */
export { jodaFormatSql } from "./joda-format.ts";
export { jodaParseSql } from "./joda-parse.ts";
