import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import './site.css';
import { badge } from './badge.js';
import { card } from './card.js';
import { notice } from './notice.js';
import Shelf from './Shelf.vue';

export async function render() {
  const shelf = await renderToString(createSSRApp(Shelf));
  const body = [card('calm'), card('loud'), badge(true), badge(false), notice(), shelf];
  return `<html class="night"><body>${body.join('')}</body></html>`;
}
