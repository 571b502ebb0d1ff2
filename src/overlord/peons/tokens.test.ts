import { expect, it } from "vitest";
import { Tokens } from "./tokens.ts";

const tokens = new Tokens(Buffer.from("key"));
const token = tokens.issue({ uid: "mine", attempt: 2 });

it("names the attempt that it was issued for", () => {
  expect(tokens.verify(token)).toEqual({ uid: "mine", attempt: 2 });
});

it.each([
  ["another task", token.replace("mine", "your")],
  ["another attempt", token.replace(".2.", ".3.")],
  ["another installation", new Tokens(Buffer.from("other")).issue({ uid: "mine", attempt: 2 })],
  ["nothing", ""],
])("is no good for %s", (_, forged) => {
  expect(tokens.verify(forged)).toBeUndefined();
});
