import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "./commands.ts";

/** The files of a TLS Secret for this DNS name, under a new authority. */
export async function issueCertificate(dnsName: string): Promise<Record<string, string>> {
  const directory = await mkdtemp(join(tmpdir(), "reeve-tls-"));
  const at = (name: string) => join(directory, name);
  const issue = (name: string, ...flags: string[]) =>
    run("openssl", [
      ..."req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" "),
      ...["-subj", `/CN=${name}`, "-keyout", at(`${name}.key`), "-out", at(`${name}.crt`), ...flags],
    ]);
  try {
    await issue("ca");
    await issue("tls", "-CA", at("ca.crt"), "-CAkey", at("ca.key"), "-addext", `subjectAltName=DNS:${dnsName}`);
    const files = ["tls.crt", "tls.key", "ca.crt"].map(async (name) => [name, await readFile(at(name), "utf8")]);
    return Object.fromEntries(await Promise.all(files));
  } finally {
    await rm(directory, { recursive: true });
  }
}
