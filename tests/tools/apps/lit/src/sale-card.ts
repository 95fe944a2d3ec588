import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { TeaCard } from './tea-card.js';

@customElement('sale-card')
export class SaleCard extends TeaCard {
  static styles = [
    TeaCard.styles,
    css`
      .card {
        background: #fffbeb;
      }

      .was {
        font-size: 0.8rem;
      }

      .reduced {
        animation: glow 2s infinite;
      }

      @keyframes glow {
        50% {
          color: #dc2626;
        }
      }
    `,
  ];

  protected renderPrice() {
    return html`
      <s class="was numeric">€${this.tea.price}</s>
      <span class="price reduced">€${this.tea.price - 2}</span>
    `;
  }
}
