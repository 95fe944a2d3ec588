#!/usr/bin/env node
// Runs the binary from this platform's package, on this process's own streams.

import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { optionalDependencies } from '../package.json';

const platform = `${process.platform}-${process.arch}`;
const binaryPackage = `weft-ls-${platform}`;

/** With the status that weft-ls has for a command that could not run. */
function fail(message: string): never {
  console.error(`weft-ls: ${message}`);
  process.exit(2);
}

function locateBinary(): string {
  if (!(binaryPackage in optionalDependencies)) {
    fail(`there is no binary for ${platform}. Build one with "cargo install --locked --path ." in a checkout.`);
  }
  try {
    return require.resolve(`${binaryPackage}/weft-ls${process.platform === 'win32' ? '.exe' : ''}`);
  } catch {
    const libc = process.platform === 'linux' ? ' It needs glibc; on Alpine, build weft-ls with cargo.' : '';
    fail(`the binary's package, ${binaryPackage}, is missing. Install again without --omit=optional.${libc}`);
  }
}

const child = spawn(locateBinary(), process.argv.slice(2), { stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => child.kill(signal));
}
child.on('error', (error) => fail(`could not run the binary: ${error.message}`));
child.on('exit', (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
