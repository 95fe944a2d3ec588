import type { ChildProcess } from 'node:child_process';

/** Enough for the last line of a loader's or a panic's message. */
const KEPT_CHARACTERS = 500;

/** Once the server's process has ended, a sentence that says how. */
export function describeEnding(server: ChildProcess): Promise<string> {
  let errors = '';
  server.stderr?.on('data', (chunk: Buffer | string) => {
    errors = `${errors}${chunk}`.slice(-KEPT_CHARACTERS);
  });
  return new Promise((resolve) => {
    server.once('close', (status, signal) => {
      // A signal gives no time to write, so the last line would be about something else.
      if (signal) return resolve(`The server was ended by ${signal}.`);
      const lastLine = errors.trim().split('\n').at(-1);
      resolve(`The server ended with status ${status}${lastLine ? `: ${lastLine}` : '.'}`);
    });
  });
}
