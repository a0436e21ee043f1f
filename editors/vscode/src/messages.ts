/** A notification runs its lines together, so a counterexample or a list of open cases goes to the Output view. */
import { window } from 'vscode';
import { MessageType, type ShowMessageParams } from 'vscode-languageclient/node';

export class Messages {
  private readonly details = window.createOutputChannel('totalf');

  show({ type, message }: ShowMessageParams): void {
    const [headline] = message.split('\n');
    if (headline !== message) {
      this.details.appendLine(`${message}\n`);
      this.details.show(true);
    }
    if (type === MessageType.Error) void window.showErrorMessage(headline);
    else if (type === MessageType.Warning) void window.showWarningMessage(headline);
    else void window.showInformationMessage(headline);
  }

  dispose(): void {
    this.details.dispose();
  }
}
