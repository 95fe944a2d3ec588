import { css } from 'lit';

export const buttons = css`
  .button {
    border: 1px solid var(--accent);
  }

  .primary {
    background: var(--accent);
  }

  .button-round {
    border-radius: 50%;
  }
`;

const captions = css`
  .caption {
    font-size: 0.75rem;
  }
`;

export const typography = css`
  ${captions}

  .numeric {
    font-variant-numeric: tabular-nums;
  }
`;

export const theme = [buttons, typography];
