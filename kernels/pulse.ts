/**
 * Work that cannot yield for seconds, as one step of a large plane, calls `beat` as it goes. A worker passes that on,
 * so that the page can tell a slow worker from a dead one.
 */
export const pulse = { beat: (): void => undefined };
