import { css, html, LitElement } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import './cart-summary.js';
import './opening-hours.js';
import './sale-card.js';
import './tea-card.js';
import { buttons } from './shared-styles.js';
import { TEAS } from './tea.js';

@customElement('tea-shop')
export class TeaShop extends LitElement {
  static styles = [
    buttons,
    css`
      :host {
        display: block;
      }

      :host(.wide) {
        max-width: 60rem;
      }

      :host-context(.dark) .title {
        color: #bbf7d0;
      }

      ::slotted(.tagline) {
        letter-spacing: 0.04em;
      }

      .title {
        font-size: 2.5rem;
      }

      #shelf {
        display: grid;
      }

      .product {
        --card-padding: 1rem;
        margin: 0.5rem;
      }

      .product::part(heading) {
        text-transform: uppercase;
      }

      .ribbon {
        color: #b45309;
      }

      cart-summary.filled {
        position: sticky;
      }

      .breadcrumbs {
        display: flex;
      }
    `,
  ];

  @state() private count = 0;

  private switchTheme() {
    document.body.classList.toggle('dark');
  }

  render() {
    return html`
      <h1 class="title">Tea shop</h1>
      <slot></slot>
      <button class="button" @click=${this.switchTheme}>Switch the theme</button>
      <div id="shelf" @add-tea=${() => this.count++}>
        ${repeat(
          TEAS,
          (tea) => tea.name,
          (tea) => html`<tea-card class="product" .tea=${tea}></tea-card>`,
        )}
        <sale-card class="product featured" .tea=${TEAS[0]}>
          <span slot="corner" class="ribbon">This week</span>
        </sale-card>
      </div>
      <cart-summary .count=${this.count}></cart-summary>
    `;
  }
}
