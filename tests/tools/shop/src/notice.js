import { close, urgent as look } from './notice.module.css';

export const notice = () => `<aside class="${look}"><button class="${close}"></button></aside>`;
