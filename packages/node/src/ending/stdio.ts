interface Stream {
  readonly isTTY?: boolean;
  readonly isRaw?: boolean;
  setRawMode?(isRaw: boolean): unknown;
  /** Node has no public way to make a pipe block again. */
  readonly _handle?: { setBlocking?(blocks: boolean): unknown };
}

/**
 * Leaves the terminal and the pipes as the next program expects them. Node does that when SIGTERM or
 * SIGINT ends it, but not once the signal has had a listener.
 */
export function restoreStdio(): void {
  for (const name of ['stdin', 'stdout', 'stderr'] as const) {
    try {
      const stream: Stream = process[name];
      if (stream.isRaw) stream.setRawMode!(false);
      if (!stream.isTTY) stream._handle?.setBlocking?.(true);
    } catch {
      // The terminal is gone.
    }
  }
}
