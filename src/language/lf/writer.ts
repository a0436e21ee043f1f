/** Text as it stands, a part that unfolds into further tasks, or something to do at that point. */
export type Task<Part> = string | Part | ((writer: Writer<Part>) => void);

const PIECES_PER_CHUNK = 4096;

/** Writes nested text from left to right, on a stack of its own: what search builds can be millions of levels deep. */
export class Writer<Part> {
  private readonly pending: Task<Part>[] = [];
  /** Joined in chunks, since a string made by `+` keeps a node for every piece. */
  private pieces: string[] = [];
  private text = '';

  static run<Part extends object>(whole: Part, unfold: (part: Part, writer: Writer<Part>) => void): string {
    const writer = new Writer<Part>();
    for (let task: Task<Part> | undefined = whole; task !== undefined; task = writer.pending.pop()) {
      if (typeof task === 'string') writer.write(task);
      else if (typeof task === 'function') task(writer);
      else unfold(task, writer);
    }
    return writer.text + writer.pieces.join('');
  }

  write(piece: string): void {
    if (this.pieces.push(piece) < PIECES_PER_CHUNK) return;
    this.text += this.pieces.join('');
    this.pieces = [];
  }

  /** Has `tasks` done in order, before all that was put off earlier. */
  next(...tasks: Task<Part>[]): void {
    for (let i = tasks.length - 1; i >= 0; i--) this.pending.push(tasks[i]);
  }
}
