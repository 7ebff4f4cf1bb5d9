import { createStore, delMany, get, keys, set } from "idb-keyval";
import { blobSource, type Source } from "../../formats/data/source.ts";
import { messageOf } from "../../kernels/errors.ts";

// Files that came together are a lot. The browser keeps each under a key, which the address holds, so they outlive a reload.

interface Lot {
  version: 1;
  files: { path: string; blob: Blob }[];
}

/** A larger lot is not copied into the browser's storage, and only so many of the newest are kept. */
const [MOST_BYTES, MOST_LOTS] = [200e6, 40];

const store = (): ReturnType<typeof createStore> => createStore("capillary-lab", "files");
const held = new Map<string, Lot>();

export type Dropped = File | FileSystemEntry;

/** Every file under a dropped folder. The browser lists a folder in batches. */
async function filesIn(item: Dropped): Promise<Lot["files"]> {
  if (item instanceof File) return [{ path: item.webkitRelativePath || item.name, blob: item }];
  if (item.isFile) {
    const blob = await new Promise<File>((resolve, reject) =>
      (item as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: item.fullPath.slice(1), blob }];
  }
  const reader = (item as FileSystemDirectoryEntry).createReader();
  const files: Lot["files"] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return files;
    for (const entry of batch) files.push(...(await filesIn(entry)));
  }
}

async function persist(key: string, lot: Lot): Promise<void> {
  if (lot.files.reduce((sum, { blob }) => sum + blob.size, 0) > MOST_BYTES)
    throw new Error(`they are over ${MOST_BYTES / 1e6} MB`);
  const files = store();
  await set(key, lot, files);
  await delMany((await keys(files)).slice(0, -MOST_LOTS), files);
}

/** Gives the key of a new lot, and a remark if it was meant to be `lasting` and is not. Keys sort by age. */
export async function keepLot(
  items: Dropped[],
  lasting: boolean,
): Promise<{ key: string; remark: string | null }> {
  const lot: Lot = { version: 1, files: (await Promise.all(items.map(filesIn))).flat() };
  const key = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  held.set(key, lot);
  try {
    if (lasting) await persist(key, lot);
    return { key, remark: null };
  } catch (error) {
    return {
      key,
      remark: `These files will be needed again after a reload: the browser does not keep them (${messageOf(error)}).`,
    };
  }
}

export async function sourcesOf(key: string): Promise<Source[]> {
  const lot = held.get(key) ?? (await get<Lot>(key, store()).catch(() => undefined));
  if (lot?.version !== 1)
    throw new Error("The files are not in this browser. Drop them again to see what was read.");
  return lot.files.map(({ path, blob }) => blobSource(path, blob));
}
