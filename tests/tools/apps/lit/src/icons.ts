import { html } from 'lit';

export const leafIcon = html`<svg class="icon" viewBox="0 0 8 8"><circle cx="4" cy="4" r="3" /></svg>`;
