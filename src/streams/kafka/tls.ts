/** From Java's `ssl.*` properties to Node's options. Every kind of store becomes PEM on the way. */
import { createPrivateKey, X509Certificate, type KeyObject } from "node:crypto";
import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { pkcs12ToPem } from "./pkcs12.ts";
import { invalid, type Properties, type PropertyName } from "./properties.ts";

/** PEM text, and the property that it came from. */
interface Pem {
  text: string;
  name: PropertyName;
}

const JAVA_STORE_MAGICS = ["feedfeed", "cececece"];
const CONVERSION = "keytool -importkeystore -srckeystore STORE.jks -destkeystore STORE.p12 -deststoretype PKCS12";

export function tlsOptions(properties: Properties): ConnectionOptions {
  const trusted = inline(properties, "ssl.truststore.certificates") ?? stored(properties, "truststore");
  const algorithm = properties.text("ssl.endpoint.identification.algorithm")?.toLowerCase() ?? "https";
  if (!["https", ""].includes(algorithm)) throw invalid("ssl.endpoint.identification.algorithm", 'must be https or ""');
  return {
    ...(trusted && { ca: certificates(trusted).map(String) }),
    ...(algorithm === "" && { checkServerIdentity: () => undefined }),
    ...clientIdentity(properties),
  };
}

function clientIdentity(properties: Properties): ConnectionOptions {
  const store = stored(properties, "keystore");
  const keys = inline(properties, "ssl.keystore.key") ?? store;
  const chain = inline(properties, "ssl.keystore.certificate.chain") ?? store;
  if (!keys && !chain) return {};
  if (!keys || !chain) throw invalid("ssl.keystore.key", "and ssl.keystore.certificate.chain must be set together");

  const key = privateKey(keys, properties.text("ssl.key.password"));
  const all = certificates(chain);
  const own = all.find((certificate) => certificate.checkPrivateKey(key));
  if (!own) throw invalid(chain.name, "holds no certificate for the private key");
  const cert = [own, ...all.filter((certificate) => certificate !== own)].join("");
  return { key: key.export({ type: "pkcs8", format: "pem" }), cert };
}

function inline(properties: Properties, name: PropertyName): Pem | undefined {
  const text = properties.text(name);
  return text ? { text, name } : undefined;
}

/** The content tells the type. Java too reads PKCS12 under its default type, JKS. */
function stored(properties: Properties, store: "truststore" | "keystore"): Pem | undefined {
  properties.choice(`ssl.${store}.type`, ["PEM", "PKCS12", "JKS"]);
  const name = `ssl.${store}.location` as const;
  const path = properties.text(name);
  if (!path) return undefined;

  const bytes = attempt(() => readFileSync(path), name, "names a file that the peon cannot read; mount it there");
  if (JAVA_STORE_MAGICS.includes(bytes.toString("hex", 0, 4))) {
    throw invalid(name, `is a JKS store, which is not supported; convert it with \`${CONVERSION}\``);
  }
  if (bytes.includes("-----BEGIN ")) return { text: bytes.toString(), name };
  const password = properties.text(`ssl.${store}.password`) ?? "";
  const problem = `is neither PEM nor a PKCS12 store that ssl.${store}.password opens`;
  return { text: attempt(() => pkcs12ToPem(bytes, password), name, problem), name };
}

function certificates({ text, name }: Pem): X509Certificate[] {
  const found = blocks(text, "CERTIFICATE");
  if (found.length === 0) throw invalid(name, "holds no certificate");
  return attempt(() => found.map((block) => new X509Certificate(block)), name, "holds a damaged certificate");
}

function privateKey({ text, name }: Pem, passphrase = ""): KeyObject {
  const [key] = blocks(text, "PRIVATE KEY");
  if (!key) throw invalid(name, "holds no private key");
  const problem = "holds a private key that is damaged, or that ssl.key.password does not open";
  return attempt(() => createPrivateKey({ key, passphrase }), name, problem);
}

/** Java also takes PEM on one line, as a properties file leaves it. OpenSSL needs the line breaks. */
function blocks(text: string, kind: string): string[] {
  const found = text.matchAll(new RegExp(`(-----BEGIN [A-Z ]*${kind}-----)([^-]*)(-----END [A-Z ]+-----)`, "g"));
  return [...found].map(([, begin, body = "", end]) => [begin, ...body.trim().split(/\s+/), end, ""].join("\n"));
}

/** The cause is left out: a parser's error may quote what it read. */
function attempt<Result>(read: () => Result, name: PropertyName, problem: string): Result {
  try {
    return read();
  } catch {
    throw invalid(name, problem);
  }
}
