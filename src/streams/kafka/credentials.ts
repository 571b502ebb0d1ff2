/** Who logs in with SASL, from Java's JAAS string or librdkafka's pair of properties. */
import { invalid, type Properties } from "./properties.ts";

const MECHANISMS = ["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] as const;
/** These names are no secrets, so a message may repeat them. */
const UNSUPPORTED = ["GSSAPI", "OAUTHBEARER", "AWS_MSK_IAM"];

export interface Credentials {
  mechanism: (typeof MECHANISMS)[number];
  username: string;
  password: string;
}

export function credentialsOf(properties: Properties): Credentials {
  const mechanism = mechanismOf(properties);
  const [jaas, username, password] = [
    properties.text("sasl.jaas.config"),
    properties.text("sasl.username"),
    properties.text("sasl.password"),
  ];
  if (jaas === undefined && username && password) return { mechanism, username, password };
  if (jaas !== undefined && (username ?? password) === undefined) return { mechanism, ...parseJaas(jaas) };
  throw invalid("sasl.jaas.config", "or else both sasl.username and sasl.password must be set");
}

function mechanismOf(properties: Properties): Credentials["mechanism"] {
  const advice = `use one of ${MECHANISMS.join(", ")}`;
  const name = properties.text("sasl.mechanism")?.toUpperCase() ?? "";
  if (UNSUPPORTED.includes(name)) throw invalid("sasl.mechanism", `is ${name}, which is not supported; ${advice}`);
  const mechanism = properties.choice("sasl.mechanism", MECHANISMS);
  if (!mechanism)
    throw invalid("sasl.mechanism", `is missing, and Java's default, GSSAPI, is not supported; ${advice}`);
  return mechanism;
}

/** A comment, a quoted string, a sign or a word, as Java's StreamTokenizer tells them apart. */
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[^\s=;"']+|\S/g;
const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

function parseJaas(text: string): Pick<Credentials, "username" | "password"> {
  const [module = "", , ...tokens] = (text.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  const form =
    'must be like: org.apache.kafka.common.security.plain.PlainLoginModule required username="…" password="…";';
  const malformed = invalid("sasl.jaas.config", `${form} a ScramLoginModule will also do`);
  if (!/(Plain|Scram)LoginModule$/.test(module) || tokens.pop() !== ";") throw malformed;

  const options = new Map<string, string>();
  while (tokens.length > 0) {
    const [name = "", sign, value] = tokens.splice(0, 3);
    if (sign !== "=" || value === undefined) throw malformed;
    options.set(name, unquote(value));
  }
  const [username, password] = [options.get("username"), options.get("password")];
  if (!username || !password) throw malformed;
  if (options.size > 2)
    throw invalid("sasl.jaas.config", "has options besides username and password, which are not supported");
  return { username, password };
}

function unquote(token: string): string {
  if (!/^["']/.test(token)) return token;
  return token
    .slice(1, -1)
    .replace(/\\([0-3][0-7]{2}|[0-7]{1,2}|.)/g, (_, code: string) =>
      /^[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
}
