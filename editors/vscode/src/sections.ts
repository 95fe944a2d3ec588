import path from 'node:path';
import { fileURLToPath } from 'node:url';

interface Extension {
  extensionPath: string;
  packageJSON: { contributes?: { [language: string]: { customData?: unknown } | undefined } };
}

/** The absolute paths of an extension's data files. Those behind a URL are left to VS Code's own servers. */
export function contributedCustomData(extension: Extension, language: 'html' | 'css'): string[] {
  const entries = extension.packageJSON.contributes?.[language]?.customData;
  if (!Array.isArray(entries)) return [];
  return entries.flatMap((entry: unknown) => {
    if (typeof entry !== 'string') return [];
    return URL.canParse(entry) ? localFile(entry) : [path.join(extension.extensionPath, entry)];
  });
}

function localFile(url: string): string[] {
  try {
    return [fileURLToPath(url)];
  } catch {
    return [];
  }
}

/**
 * What the user has changed. VS Code fills in the default of every key, which the server would take
 * for a choice, and a server of another version for an unknown key.
 */
export function withoutDefaults(value: unknown, defaults: unknown): unknown {
  if (JSON.stringify(value) === JSON.stringify(defaults)) return undefined;
  if (!isObject(value) || !isObject(defaults)) return value;
  const members = Object.entries(value).map(([key, member]) => [key, withoutDefaults(member, defaults[key])]);
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
