/** Input that the lab refuses. `field` is a scenario path such as `initial.top`, an option or a file's line. */
export class InputError extends Error {
  override readonly name = "InputError";
  constructor(
    readonly field: string,
    readonly reason: string,
  ) {
    super(`${field}: ${reason}`);
  }
}

/** Valid input that a kernel could not carry through. The message suggests a remedy. */
export class RunError extends Error {
  override readonly name = "RunError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, and puts `prefix` before the field of any `InputError` that it throws. */
export function within<Result>(prefix: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${prefix}.${error.field}`, error.reason) : error;
  }
}
