export interface Message {
  subject: string;
  folder: 'work' | 'home';
  unread: boolean;
  starred: boolean;
  body: string;
}

export const MESSAGES: Message[] = [
  {
    subject: 'Budget',
    folder: 'work',
    unread: true,
    starred: false,
    body: '<p class="quoted">Is it ready?</p><p class="signature">Ada</p>',
  },
  { subject: 'Picnic', folder: 'home', unread: false, starred: true, body: '<p>See you at noon.</p>' },
];
