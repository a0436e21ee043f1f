/** Runs the bundled language server under VS Code's own Node. All features come from the server. */
import { commands, type Disposable, type ExtensionContext, window, workspace } from 'vscode';
import { LanguageClient, ShowMessageNotification, TransportKind } from 'vscode-languageclient/node';
import { Messages } from './messages.js';

let client: LanguageClient | undefined;
/** Starts and stops take turns, so that no two servers run at once. */
let turns: Promise<void> = Promise.resolve();

function inTurn(change: () => Promise<void>): Promise<void> {
  // The client has told the user of a failure already, and a restart must remain possible.
  return (turns = turns.then(change).catch(() => undefined));
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => undefined);
}

/** A timeout that is no positive number is left to the server's default. The settings editor marks it. */
function serverArguments(): string[] {
  const settings = workspace.getConfiguration('totalf');
  const timeout = settings.get<unknown>('timeout');
  return [
    ...(typeof timeout === 'number' && timeout > 0 ? [`--timeout=${timeout}`] : []),
    ...(settings.get<unknown>('unsafe') === true ? ['--unsafe'] : []),
  ];
}

export function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel('totalf server', { log: true });
  const messages = new Messages();
  const module = context.asAbsolutePath('dist/server.cjs');
  const documentSelector = ['file', 'untitled'].map((scheme) => ({ scheme, language: 'twelf' }));

  const restart = (): Promise<void> =>
    inTurn(async () => {
      await stop();
      const server = { module, args: serverArguments(), transport: TransportKind.stdio };
      client = new LanguageClient('totalf', 'totalf', server, { documentSelector, outputChannel });
      client.onNotification(ShowMessageNotification.type, (message) => messages.show(message));
      await client.start();
    });

  const owned: Disposable[] = [
    outputChannel,
    messages,
    commands.registerCommand('totalf.restart', restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('totalf') && restart()),
  ];
  context.subscriptions.push(...owned);
  return restart();
}

export function deactivate(): Promise<void> {
  return inTurn(stop);
}
