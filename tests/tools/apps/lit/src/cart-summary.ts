import { css, html, LitElement } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { styleMap } from 'lit/directives/style-map.js';
import { buttons, typography } from './shared-styles.js';

const FREE_DELIVERY = 4;

const look = css`
  :host(.filled) {
    color: var(--accent);
  }

  .total {
    font-size: 1.5rem;
  }

  .bumped {
    animation: bump 0.2s;
  }

  .gauge {
    width: calc(var(--progress) * 100%);
  }

  .empty {
    visibility: hidden;
  }

  .started {
    border-top: 4px solid;
  }

  .message {
    min-height: 1.5rem;
  }

  .halfway {
    font-weight: 500;
  }

  .thanks::after {
    content: 'Thank you!';
  }

  #receipt {
    margin-left: 1rem;
  }

  #gift-wrap:checked + label {
    text-decoration: underline;
  }

  .coupon {
    border-style: dotted;
  }

  @keyframes bump {
    50% {
      scale: 1.3;
    }
  }
`;

@customElement('cart-summary')
export class CartSummary extends LitElement {
  static get styles() {
    return [buttons, typography, look];
  }

  @property({ type: Number }) count = 0;
  @query('#receipt') private receipt!: HTMLElement;

  protected updated() {
    this.classList.toggle('filled', this.count > 0);
    this.renderRoot.querySelector('.total')?.classList.toggle('bumped', this.count > 0);
  }

  private pay() {
    this.receipt.className = 'thanks';
  }

  render() {
    const progress = this.count / FREE_DELIVERY;
    return html`
      <b class="total numeric">${this.count}</b>
      <div class="gauge ${progress > 0 ? 'started' : 'empty'}" style=${styleMap({ '--progress': progress })}></div>
      <p class="message caption ${classMap({ halfway: progress >= 0.5 })}">Four teas ship free.</p>
      <input id="gift-wrap" type="checkbox" />
      <label for="gift-wrap">Wrap as a gift</label>
      <button class="button primary" @click=${this.pay}>Pay</button>
      <output id="receipt"></output>
    `;
  }
}
