/** Lends each job the first worker that is free. Workers are made as they are needed, up to `most`. */
export function poolOf<Worker>(
  most: number,
  make: () => Worker,
): { workers: Worker[]; lend<Value>(job: (worker: Worker) => Promise<Value>): Promise<Value> } {
  const [workers, idle, waiting]: [Worker[], Worker[], ((worker: Worker) => void)[]] = [[], [], []];
  return {
    workers,
    async lend(job) {
      if (idle.length === 0 && workers.length < most) idle.push(workers[workers.push(make()) - 1]);
      const worker = idle.pop() ?? (await new Promise<Worker>((take) => waiting.push(take)));
      try {
        return await job(worker);
      } finally {
        (waiting.shift() ?? ((free: Worker) => idle.push(free)))(worker);
      }
    },
  };
}
