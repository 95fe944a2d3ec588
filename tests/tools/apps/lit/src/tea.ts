export interface Tea {
  name: string;
  kind: 'green' | 'black';
  price: number;
  stock: number;
  story: string;
}

export const TEAS: Tea[] = [
  { name: 'Sencha', kind: 'green', price: 9, stock: 12, story: 'Steamed in <em class="origin">Uji</em>.' },
  { name: 'Assam', kind: 'black', price: 7, stock: 0, story: 'Strong and malty.' },
];
