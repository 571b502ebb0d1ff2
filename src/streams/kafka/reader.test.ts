import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { openStream } from "../open.ts";

const TLS_HANDSHAKE = 0x16;

/** A reader whose bootstrap server is a port at which something other than Kafka listens. */
async function readerOf(onConnection, properties = {}) {
  const server = createServer((socket) => onConnection(socket.on("error", () => undefined).resume()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${server.address().port}`;
  const consumerProperties = { "bootstrap.servers": address, "request.timeout.ms": 500, ...properties };
  const task = { type: "index_kafka", ioConfig: { topic: "orders", consumerProperties } };
  const reader = await openStream(task, { memoryBytes: 2 ** 29 });
  onTestFinished(() => reader.close().then(() => void server.close()));
  return { reader, address };
}

describe("the Kafka reader without Kafka", () => {
  it.each([
    ["hangs up", (socket) => socket.destroy()],
    ["stays silent", () => undefined],
    ["speaks HTTP", (socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n")],
  ])("names a server that %s", async (_, behave) => {
    const { reader, address } = await readerOf(behave);
    const fault = { reason: "BrokerUnreachable", message: expect.stringContaining(address) };
    await expect(reader.describe()).rejects.toMatchObject(fault);
    await expect.poll(() => reader.fetch([{ partition: "0", from: 0n }]).catch((error) => error)).toMatchObject(fault);
  });

  it("does not fall back to plain text when TLS is asked for", async () => {
    const firstBytes = new Set();
    const listen = (socket) => socket.once("data", (bytes) => (firstBytes.add(bytes[0]), socket.destroy()));
    const { reader } = await readerOf(listen, { "security.protocol": "SSL" });
    await expect(reader.describe()).rejects.toMatchObject({ reason: "TlsHandshakeFailed" });
    expect([...firstBytes]).toEqual([TLS_HANDSHAKE]);
  });
});
