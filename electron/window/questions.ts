import type { PendingQuestion } from '../../shared/app/contract';
import type { Ask } from '../../shared/link/capture-status';

/** Questions wait here and not in the page, so that they outlive a reload. */
export class Questions {
  private readonly open = new Map<PendingQuestion, (answer: string | null) => void>();
  private asked = 0;

  constructor(private readonly onChange: () => void) {}

  get pending(): PendingQuestion[] {
    return [...this.open.keys()];
  }

  readonly ask: Ask = (question) =>
    new Promise((resolve) => {
      this.open.set({ ...question, id: ++this.asked }, resolve);
      this.onChange();
    });

  answer(id: number, answer: string | null): void {
    const question = this.pending.find((candidate) => candidate.id === id);
    if (!question) return;
    this.open.get(question)?.(answer);
    this.open.delete(question);
    this.onChange();
  }
}
