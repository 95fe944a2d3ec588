import { type CSSResultGroup, html, LitElement } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import './tea-story.js';
import { leafIcon } from './icons.js';
import { theme } from './shared-styles.js';
import cardStyles from './tea-card.styles.js';
import type { Tea } from './tea.js';

@customElement('tea-card')
export class TeaCard extends LitElement {
  static styles: CSSResultGroup = [theme, cardStyles];

  @property({ attribute: false }) tea!: Tea;
  @state() private chosen = false;

  private add() {
    this.chosen = true;
    this.dispatchEvent(new Event('add-tea', { bubbles: true }));
  }

  protected renderPrice() {
    return html`<span class="price numeric">€${this.tea.price}</span>`;
  }

  render() {
    const { chosen, tea } = this;
    const classes = { card: true, chosen, 'sold-out': tea.stock === 0 };
    return html`
      <article class=${classMap(classes)}>
        <slot name="corner"></slot>
        <h2 class="title kind-${tea.kind}" part="heading">${leafIcon} ${tea.name}</h2>
        <tea-story class="caption" .markup=${tea.story}></tea-story>
        ${this.renderPrice()}
        <button class="button primary" ?disabled=${tea.stock === 0} @click=${this.add}>Add</button>
      </article>
    `;
  }
}
