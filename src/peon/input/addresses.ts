/** Keeps a spec from pointing a peon at the services that hand out a node's credentials. */
import { lookup } from "node:dns";
import { BlockList, isIP, type LookupFunction } from "node:net";
import { UserError } from "../../support/errors.ts";

const REFUSED_IPV4: [address: string, bits: number][] = [
  ["169.254.0.0", 16], // link-local, with the metadata services of most clouds
  ["100.100.100.200", 32], // Alibaba Cloud
  ["168.63.129.16", 32], // Azure
  ["192.0.0.192", 32], // Oracle Cloud
  ["0.0.0.0", 8],
  ["224.0.0.0", 3], // multicast, reserved and broadcast
];
const REFUSED_IPV6: [address: string, bits: number][] = [
  ["fe80::", 10], // link-local
  ["fd00:ec2::", 32], // AWS
  ["fd20:ce::254", 128], // Google Cloud
  ["fd00:c1::a9fe:a9fe", 128], // Oracle Cloud
  ["::", 128],
  ["ff00::", 8],
];
/** What precedes an IPv4 address within an IPv6 one: mapped, translated, and behind NAT64. */
const IPV4_CARRIERS = ["::ffff:", "::ffff:0:", "64:ff9b::", "64:ff9b:1::"];

const refused = new BlockList();
for (const [address, bits] of REFUSED_IPV6) refused.addSubnet(address, bits, "ipv6");
for (const [address, bits] of REFUSED_IPV4) {
  refused.addSubnet(address, bits, "ipv4");
  for (const carrier of IPV4_CARRIERS) refused.addSubnet(carrier + address, 96 + bits, "ipv6");
}

/** Private and loopback addresses are allowed: that is where a cluster's own servers are. */
export function isRefusedAddress(address: string): boolean {
  const bare = address.replace(/%.*/, "");
  const family = isIP(bare);
  return family === 0 || refused.check(bare, family === 4 ? "ipv4" : "ipv6");
}

/** Why a host that has these addresses may not be connected to, if so. */
export function refusalOf(host: string, addresses: string[]): UserError | undefined {
  const address = addresses.find(isRefusedAddress);
  if (address === undefined) return undefined;
  const subject = host === address ? host : `${host} resolves to ${address}, which`;
  return new UserError(
    "AddressRefused",
    `${subject} is a link-local, metadata or reserved address; no input is read there`,
  );
}

/** Node asks no `lookup` about a host that is an address already. */
export function literalRefusal({ hostname }: URL): UserError | undefined {
  const host = hostname.replace(/^\[|\]$/g, "");
  return isIP(host) === 0 ? undefined : refusalOf(host, [host]);
}

/** The socket connects to the very addresses that are checked here, so a name cannot change in between. */
export const guardedLookup: LookupFunction = (host, options, callback) => {
  lookup(host, options, (error, found, family) => {
    const addresses = () => (typeof found === "string" ? [found] : found.map(({ address }) => address));
    callback(error ?? refusalOf(host, addresses()) ?? null, found, family);
  });
};
