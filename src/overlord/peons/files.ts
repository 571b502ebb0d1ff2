/** How peons put files into deep storage, and get them out. */
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { HttpError, parseRequest } from "../../runtime/http/errors.ts";
import { PEON_API } from "../../spec/peon-env.ts";
import { segmentQuery, type FileTarget, type StoredSegment } from "../../spec/protocol.ts";
import { scratchKey, segmentKey } from "../../storage/deep/deep-storage.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import type { Services } from "../services.ts";
import { readDataSources } from "../tasks/facts.ts";
import { requireOpenTask, resourceOf } from "./callers.ts";

/** An upload that has begun is taken to have ended after this long. */
const UPLOAD_MS = 3_600_000;

const fileParams = z.object({ file: z.uuid() });
const segmentRef = z.object({ dataSource: z.string(), id: z.string() });

export function fileRoutes(app: FastifyInstance, services: Services): void {
  const { metadata, deepStorage } = services;
  app.addContentTypeParser("application/octet-stream", (_request, _body, done) => done(null));

  /** A subtask's files are its parent's: that is how they reach the parent and its other subtasks, and nobody else. */
  async function ownFile(request: FastifyRequest, keyOf: typeof segmentKey) {
    const task = await requireOpenTask(services, request);
    const { file } = parseRequest(fileParams, request.params);
    const owner = { ...task, ...task.parent };
    return { file, owner, key: keyOf(owner, file) };
  }

  const note = ({ key, owner }: { key: string; owner: TaskRecord }) =>
    metadata.looseFiles.note({ file: key, settlesAt: Date.now() + UPLOAD_MS }, owner);

  async function send(reply: FastifyReply, key: string) {
    const body = await deepStorage.read(key);
    if (!body) throw new HttpError(404, `Deep storage has no file ${key}.`);
    return reply.type("application/octet-stream").send(body);
  }

  for (const [folder, keyOf] of Object.entries({ files: segmentKey, scratch: scratchKey })) {
    app.post(`/${folder}/:file/target`, async (request): Promise<FileTarget> => {
      const upload = await ownFile(request, keyOf);
      if (!deepStorage.uploadTarget) return { url: `${PEON_API}/${folder}/${upload.file}` };
      await note(upload);
      return deepStorage.uploadTarget(upload.key);
    });

    app.put(`/${folder}/:file`, async (request) => {
      const upload = await ownFile(request, keyOf);
      await note(upload);
      await deepStorage.write(upload.key, request.raw);
      return {};
    });
  }

  app.post("/scratch/:file/source", async (request): Promise<FileTarget> => {
    const { key, file } = await ownFile(request, scratchKey);
    return deepStorage.downloadTarget?.(key) ?? { url: `${PEON_API}/scratch/${file}` };
  });

  app.get("/scratch/:file", async (request, reply) => send(reply, (await ownFile(request, scratchKey)).key));

  /** Always in the caller's own namespace. */
  async function reader(request: FastifyRequest, dataSource: string): Promise<TaskRecord> {
    const task = await requireOpenTask(services, request);
    if (readDataSources(resourceOf(services, task).spec).includes(dataSource)) return task;
    throw new HttpError(403, `The task's spec does not read the datasource "${dataSource}".`);
  }

  /** Retired ones too: what a task has listed stays readable when it is overwritten. */
  async function segmentFile(request: FastifyRequest, { dataSource, id }: z.output<typeof segmentRef>) {
    const { namespace } = await reader(request, dataSource);
    const key = await metadata.segments.fileOf({ namespace, dataSource }, id);
    if (key === undefined) throw new HttpError(404, `Segment ${id} was erased.`);
    return key;
  }

  app.post("/segments", async (request): Promise<StoredSegment[]> => {
    const { dataSource, interval } = parseRequest(segmentQuery, request.body);
    const task = await reader(request, dataSource);
    const segments = await metadata.segments.used({ namespace: task.namespace, dataSource }, interval);
    // An overwrite spares what was appended after it began. Were that read too, its rows would be there twice.
    const isLater = ({ appended, version }: { appended: boolean; version: number }) =>
      dataSource === task.dataSource && appended && version > task.baseVersion;
    return segments
      .filter((segment) => !isLater(segment))
      .map(({ file, version, partitionNumber, appended, ...facts }) => facts);
  });

  app.post("/segments/source", async (request): Promise<FileTarget> => {
    const ref = parseRequest(segmentRef, request.body);
    const key = await segmentFile(request, ref);
    const query = new URLSearchParams(ref).toString();
    return deepStorage.downloadTarget?.(key) ?? { url: `${PEON_API}/segments/file?${query}` };
  });

  app.get("/segments/file", async (request, reply) =>
    send(reply, await segmentFile(request, parseRequest(segmentRef, request.query))),
  );
}
