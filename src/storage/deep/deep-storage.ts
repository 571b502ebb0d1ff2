import type { Readable } from "node:stream";
import { kubernetesName } from "../../spec/names.ts";
import type { FileTarget } from "../../spec/protocol.ts";

export interface StoredFile {
  key: string;
  bytes: number;
}

export type LocalUse<Result> = (pathOf: (key: string) => string) => Promise<Result>;

/** Where segments are kept for good. A key is a relative path that this module made. */
export interface DeepStorage {
  /** Resolves once the whole file is durable. Files are immutable: where one exists, it stays as it is. */
  write(key: string, body: Readable): Promise<void>;
  read(key: string): Promise<Readable | undefined>;
  size(key: string): Promise<number | undefined>;
  /** Gives paths at which DuckDB can read the files, good until `use` ends. */
  withLocalFiles<Result>(files: StoredFile[], use: LocalUse<Result>): Promise<Result>;
  /** Where a peon can create this one file without credentials. A storage without it is written through the overlord. */
  uploadTarget?(key: string): Promise<FileTarget>;
  /** Where a peon can read this one file without credentials. */
  downloadTarget?(key: string): Promise<FileTarget>;
  remove(key: string): Promise<void>;
  /** Removes every file whose key begins with `folder/`. */
  removeFolder(folder: string): Promise<void>;
}

const PLAIN_NAME = /^\w[\w.-]{0,99}$/;

/** The task's uid is part of the key, so that no peon can name another's file. */
export function segmentKey(task: { namespace: string; dataSource: string; uid: string }, file: string): string {
  const folder = PLAIN_NAME.test(task.dataSource) ? task.dataSource : kubernetesName(task.dataSource);
  return `segments/${task.namespace}/${folder}/${task.uid}-${file}.parquet`;
}

export function taskFolder(task: { namespace: string; uid: string }): string {
  return `tasks/${task.namespace}/${task.uid}`;
}

export function taskFileKey(task: { namespace: string; uid: string }, file: string): string {
  return `${taskFolder(task)}/${file}`;
}

/** What a task and its subtasks hand each other. */
export function scratchKey(task: { namespace: string; uid: string }, file: string): string {
  return taskFileKey(task, `scratch-${file}`);
}
