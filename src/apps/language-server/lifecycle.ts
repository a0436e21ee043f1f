/** The order that the protocol demands: `initialize` once, then anything, then `shutdown`, and then only `exit`. */
import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from 'vscode-languageserver';

/** A request that comes out of turn is passed on under this method, so that the connection answers it. */
const OUT_OF_TURN = 'totalf/outOfTurn';

const REFUSALS = {
  new: [ErrorCodes.ServerNotInitialized, 'the first request must be initialize'],
  running: [ErrorCodes.InvalidRequest, 'the server is already initialised'],
  ended: [ErrorCodes.InvalidRequest, 'the server has been shut down'],
} as const;

export class Lifecycle implements MessageStrategy {
  private phase: keyof typeof REFUSALS = 'new';

  /** Assumes that this is the message strategy of `connection`. */
  answerRefusals(connection: Connection): void {
    connection.onRequest(OUT_OF_TURN, () => {
      const [code, message] = REFUSALS[this.phase];
      throw new ResponseError(code, message);
    });
  }

  /** An `initialize` that fails does not count. */
  start(): void {
    this.phase = 'running';
  }

  handleMessage(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    if (Message.isNotification(message) && this.phase !== 'running' && message.method !== 'exit') return;
    if (!Message.isRequest(message)) return next(message);
    const isInTurn = this.phase === (message.method === 'initialize' ? 'new' : 'running');
    if (isInTurn && message.method === 'shutdown') this.phase = 'ended';
    const request: RequestMessage = isInTurn ? message : { ...message, method: OUT_OF_TURN };
    return next(request);
  }
}
