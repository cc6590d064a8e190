export interface User {
  id: number;
  name: string;
  email?: string;
  joined: Date;
  address: { city: string } | null;
}

export interface Comment {
  text: string;
  replies: Comment[];
}

export class Order {
  lines: { sku: string; price: number }[] = [];
  get total(): number {
    return this.lines.length;
  }
  label(): string {
    return 'order';
  }
}

export type Payment = { kind: 'card'; last4: string } | { kind: 'bank'; iban: string };

export interface TemplateLocals {
  viewer: User;
}
