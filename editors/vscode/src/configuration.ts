import { extensions, Uri, workspace } from 'vscode';
import type { ConfigurationItem } from 'vscode-languageclient';
import { neighbours } from './neighbours';
import { contributedCustomData, withoutDefaults } from './sections';

/** One section of the answer to `workspace/configuration`. */
export function answerConfiguration({ section, scopeUri }: ConfigurationItem): unknown {
  if (!section) return null;
  const settings = workspace.getConfiguration(undefined, scopeUri ? Uri.parse(scopeUri) : null);
  if (section === 'neighbours') return neighbours((id) => extensions.getExtension(id) !== undefined);
  if (section === 'html' || section === 'css') {
    return {
      ...settings.get<object>(section),
      contributedCustomData: extensions.all.flatMap((extension) => contributedCustomData(extension, section)),
      builtinServer: extensions.getExtension(`vscode.${section}-language-features`) !== undefined,
    };
  }
  return withoutDefaults(settings.get(section), settings.inspect(section)?.defaultValue) ?? null;
}
