import { randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { mkdir, rm, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { GetObjectCommand, paginateListObjectsV2, PutObjectCommand, S3, S3ServiceException } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { FileTarget } from "../../spec/protocol.ts";
import type { DeepStorage, LocalUse, StoredFile } from "./deep-storage.ts";
import { FileCache } from "./file-cache.ts";
import type { S3Settings } from "./settings.ts";

/** Only the start of a transfer has to fall within it. */
const URL_LIFETIME_SECONDS = 300;
const [NOT_FOUND, EXISTS] = [404, 412];

/** A bucket in S3, or in a server with its API. Credentials come from the SDK's own chain. */
export class S3Storage implements DeepStorage {
  readonly #s3: S3;
  readonly #bucket: string;
  readonly #prefix: string;
  readonly #scratch: string;
  readonly #cache: FileCache;

  /** Empties `directory`, which is for local copies. It makes no request. */
  static async open(settings: S3Settings, local: { directory: string; cacheBytes: number }): Promise<S3Storage> {
    await rm(local.directory, { recursive: true, force: true });
    await mkdir(local.directory, { recursive: true });
    return new S3Storage(settings, resolve(local.directory), local.cacheBytes);
  }

  private constructor({ bucket, prefix = "", ...server }: S3Settings, directory: string, maxBytes: number) {
    this.#s3 = new S3({
      ...server,
      // Other servers than Amazon's seldom have regions, but a signature needs one.
      region: server.region ?? process.env.AWS_REGION ?? (server.endpoint && "us-east-1"),
      // Otherwise a presigned URL demands the checksum of an empty body.
      requestChecksumCalculation: "WHEN_REQUIRED",
      requestHandler: { connectionTimeout: 5000, socketTimeout: 60_000 },
    });
    this.#bucket = bucket;
    this.#prefix = prefix.replace(/^\/+/, "").replace(/(?<=[^/])\/*$/, "/");
    this.#scratch = directory;
    this.#cache = new FileCache({ directory, maxBytes, download: (key, path) => this.#download(key, path) });
  }

  async write(key: string, body: Readable): Promise<void> {
    // S3 wants the length first.
    const spool = join(this.#scratch, randomUUID());
    let Body: Readable | undefined;
    try {
      await pipeline(body, createWriteStream(spool));
      const { size: ContentLength } = await stat(spool);
      Body = createReadStream(spool);
      await unless(EXISTS, this.#s3.putObject({ ...this.#object(key), Body, ContentLength, IfNoneMatch: "*" }));
    } finally {
      Body?.on("error", () => undefined).destroy();
      await rm(spool, { force: true });
    }
  }

  /** The condition is part of the signature, so the URL can create the file but never replace it. */
  async uploadTarget(key: string): Promise<FileTarget> {
    const command = new PutObjectCommand({ ...this.#object(key), IfNoneMatch: "*" });
    const url = await getSignedUrl(this.#s3, command, { expiresIn: URL_LIFETIME_SECONDS });
    return { url, headers: { "if-none-match": "*" } };
  }

  async downloadTarget(key: string): Promise<FileTarget> {
    const command = new GetObjectCommand(this.#object(key));
    return { url: await getSignedUrl(this.#s3, command, { expiresIn: URL_LIFETIME_SECONDS }) };
  }

  async read(key: string): Promise<Readable | undefined> {
    return (await unless(NOT_FOUND, this.#s3.getObject(this.#object(key))))?.Body as Readable | undefined;
  }

  async size(key: string): Promise<number | undefined> {
    return (await unless(NOT_FOUND, this.#s3.headObject(this.#object(key))))?.ContentLength;
  }

  withLocalFiles<Result>(files: StoredFile[], use: LocalUse<Result>): Promise<Result> {
    return this.#cache.withFiles(files, use);
  }

  async remove(key: string): Promise<void> {
    await this.#s3.deleteObject(this.#object(key));
  }

  async removeFolder(folder: string): Promise<void> {
    const { Bucket, Key: Prefix } = this.#object(`${folder}/`);
    for await (const { Contents = [] } of paginateListObjectsV2({ client: this.#s3 }, { Bucket, Prefix })) {
      // One by one: a folder holds few files, and servers disagree on the checksum that a bulk delete needs.
      for (const { Key } of Contents) await this.#s3.deleteObject({ Bucket, Key });
    }
  }

  async #download(key: string, path: string): Promise<void> {
    const body = await this.read(key);
    if (!body) throw new Error(`s3://${this.#bucket}/${this.#prefix}${key} does not exist.`);
    await pipeline(body, createWriteStream(path));
  }

  #object(key: string) {
    return { Bucket: this.#bucket, Key: this.#prefix + key };
  }
}

function unless<Result>(status: number, request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) => {
    const isExpected = error instanceof S3ServiceException && error.$metadata.httpStatusCode === status;
    if (isExpected && error.name !== "NoSuchBucket") return undefined;
    throw error;
  });
}
