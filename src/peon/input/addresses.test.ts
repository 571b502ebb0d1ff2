import { expect, it } from "vitest";
import { isRefusedAddress, literalRefusal, refusalOf } from "./addresses.ts";

it.each([
  "169.254.169.254",
  "169.254.170.2",
  "100.100.100.200",
  "168.63.129.16",
  "0.0.0.0",
  "255.255.255.255",
  "::",
  "fe80::1%eth0",
  "fd00:ec2::254",
  "::ffff:169.254.169.254",
  "::ffff:a9fe:a9fe",
  "64:ff9b::a9fe:a9fe",
])("refuses %s", (address) => {
  expect(isRefusedAddress(address)).toBe(true);
});

it.each(["127.0.0.1", "::1", "10.96.0.10", "169.255.0.1", "203.0.113.9", "2001:db8::1", "fd12::1", "::ffff:10.0.0.1"])(
  "allows %s",
  (address) => {
    expect(isRefusedAddress(address)).toBe(false);
  },
);

it.each(["http://2852039166/", "http://0xa9.0xfe.0xa9.0xfe/", "http://0251.0376.43518/", "https://[fe80::1]:8/"])(
  "sees the address in %s",
  (url) => {
    expect(literalRefusal(new URL(url)).reason).toBe("AddressRefused");
  },
);

it("refuses a name if any of its addresses is refused", () => {
  expect(refusalOf("data", ["10.0.0.1", "169.254.1.1"]).message).toMatch(/^data resolves to 169.254.1.1, which is/);
  expect(refusalOf("data", ["10.0.0.1"])).toBeUndefined();
});
