/** Logs in on a connection. The library's SCRAM escapes only a name's first comma, and throws where none can catch it. */
import { createHash, createHmac, pbkdf2, randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { protocolErrorsCodesById, saslAuthenticateV2, saslHandshakeV1, type Connection } from "@platformatic/kafka";
import { StreamError } from "../stream.ts";
import type { Credentials } from "./credentials.ts";
import { withErrorCodes } from "./faults.ts";

type Exchange = (message: string) => Promise<string>;

/** Kafka's own limits. */
const ITERATIONS = { min: 4096, max: 16_384 };

/** Returns how many milliseconds the session lasts. */
export async function authenticate(connection: Connection, credentials: Credentials): Promise<number> {
  const { mechanism, username, password } = credentials;
  const offer = await withErrorCodes(saslHandshakeV1.api.async(connection, mechanism));
  if (protocolErrorsCodesById[offer.errorCode] === "UNSUPPORTED_SASL_MECHANISM") {
    throw failed(`Kafka offers ${offer.mechanisms.join(", ")} and not ${mechanism}; change sasl.mechanism`);
  }
  if (offer.errorCode !== 0) throw failed("Kafka does not expect SASL on this port; change security.protocol");

  let lifetimeMs = 0;
  const exchange: Exchange = async (message) => {
    const reply = await withErrorCodes(saslAuthenticateV2.api.async(connection, Buffer.from(message)));
    if (reply.errorCode !== 0) {
      const advice = "check sasl.jaas.config, or sasl.username and sasl.password";
      throw failed(`Kafka refuses the user name or password for ${mechanism}; ${advice}`);
    }
    lifetimeMs = Number(reply.sessionLifetimeMs);
    return reply.authBytes.toString();
  };
  await (mechanism === "PLAIN" ? exchange(`\0${username}\0${password}`) : scram(exchange, credentials));
  return lifetimeMs > 0 ? lifetimeMs : Infinity;
}

/** RFC 5802, without the normalisation of passwords, which Kafka leaves out too. */
async function scram(exchange: Exchange, { mechanism, username, password }: Credentials): Promise<void> {
  const [hash, bytes] = mechanism === "SCRAM-SHA-256" ? ["sha256", 32] : ["sha512", 64];
  const hmac = (key: Buffer, text: string) => createHmac(hash, key).update(text).digest();
  const impostor = failed("The server does not prove that it knows the SCRAM password; check bootstrap.servers");

  const ownNonce = randomUUID();
  const greeting = `n=${username.replaceAll("=", "=3D").replaceAll(",", "=2C")},r=${ownNonce}`;
  const challenge = await exchange(`n,,${greeting}`);
  const [, nonce = "", salt = "", count] = /^r=([^,]+),s=([^,]+),i=(\d+)/.exec(challenge) ?? [];
  const iterations = Number(count);
  if (!nonce.startsWith(ownNonce) || iterations < ITERATIONS.min || iterations > ITERATIONS.max) throw impostor;

  const salted = await promisify(pbkdf2)(password, Buffer.from(salt, "base64"), iterations, bytes, hash);
  const answer = `c=biws,r=${nonce}`;
  const transcript = [greeting, challenge, answer].join();
  const key = hmac(salted, "Client Key");
  const signature = hmac(createHash(hash).update(key).digest(), transcript);
  const proof = Buffer.from(key.map((byte, at) => byte ^ signature.readUInt8(at)));
  const [verifier] = (await exchange(`${answer},p=${proof.toString("base64")}`)).split(",");
  if (verifier !== `v=${hmac(hmac(salted, "Server Key"), transcript).toString("base64")}`) throw impostor;
}

function failed(message: string): StreamError {
  return new StreamError("AuthenticationFailed", `${message}.`);
}
