/** Node reads neither a PKCS12 store without a key, as a trust store is, nor the ciphers of older keytools. */
import forge from "node-forge";

const { asn1, pki, pkcs12 } = forge;

/** The store's certificates and keys as PEM. Throws if it is damaged or the password is wrong. */
export function pkcs12ToPem(store: Buffer, password: string): string {
  const { safeContents } = pkcs12.pkcs12FromAsn1(asn1.fromDer(store.toString("binary")), password);
  return safeContents.flatMap(({ safeBags }) => safeBags.map(pemOf)).join("");
}

/** forge decodes only what is RSA, and leaves the rest as ASN.1. */
function pemOf(bag: forge.pkcs12.Bag): string {
  if (bag.cert) return pki.certificateToPem(bag.cert);
  if (bag.key) return pki.privateKeyToPem(bag.key);
  const type = bag.type === pki.oids.certBag ? "CERTIFICATE" : "PRIVATE KEY";
  return forge.pem.encode({ type, body: asn1.toDer(bag.asn1).getBytes() });
}
