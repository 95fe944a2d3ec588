import { LogLevel, type LogOutputChannel, workspace } from 'vscode';

/**
 * The log, at a level that follows `weft.trace.server`. The client traces only into a channel at
 * the level Trace, so the setting alone would do nothing.
 */
export function traceChannel(log: LogOutputChannel): LogOutputChannel {
  const level = () =>
    workspace.getConfiguration('weft').get('trace.server') === 'off' ? LogLevel.Info : LogLevel.Trace;
  return {
    ...log,
    get logLevel() {
      return level();
    },
    onDidChangeLogLevel: (listener) =>
      workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration('weft.trace.server')) listener(level());
      }),
    trace: (message) => log.info(message),
  };
}
