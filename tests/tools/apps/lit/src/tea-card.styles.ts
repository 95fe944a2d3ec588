import { css } from 'lit';

export default css`
  :host {
    display: block;
    max-width: 20rem;
  }

  :host(.featured) {
    outline: 2px solid gold;
  }

  ::slotted(.ribbon) {
    float: right;
  }

  .card {
    padding: var(--card-padding, 0);
    transition: box-shadow 0.2s;
  }

  .chosen {
    box-shadow: 0 0 0 2px var(--accent);
  }

  .sold-out {
    opacity: 0.5;
  }

  .title {
    font-size: 1.125rem;
  }

  .icon {
    width: 0.75rem;
  }

  .kind-green {
    fill: #65a30d;
  }

  .kind-black {
    fill: #44403c;
  }

  .price {
    font-weight: 600;
  }

  .rating {
    color: gold;
  }
`;
