import { X509Certificate } from "node:crypto";

/** What to verify a server's certificate by: the given authority, or itself if it is self-signed. All are PEM. */
export function authorityOf(cert: string, ca: string | undefined): string | undefined {
  if (ca?.trim()) return ca;
  const leaf = new X509Certificate(cert);
  return leaf.verify(leaf.publicKey) ? leaf.toString() : undefined;
}
