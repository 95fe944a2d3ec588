/** Node's `platform-arch`, which VS Code also uses to name its targets. */
export const PLATFORMS = ['darwin-arm64', 'darwin-x64', 'linux-arm64', 'linux-x64', 'win32-arm64', 'win32-x64'];

export const HOST = `${process.platform}-${process.arch}`;

export function binaryName(platform: string): string {
  return platform.startsWith('win32') ? 'weft-ls.exe' : 'weft-ls';
}
