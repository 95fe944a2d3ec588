import styles from '@/card.module.scss';

const { foot, fade: fading } = styles;

export const card = (tone) => `
  <article class="${styles.card} ${styles[`card--${tone}`]} ${styles.cardFrame} ${styles.shared}">
    <h2 class="${styles.card__title} ${styles['card__title--big']}"><i class="${styles.card__icon}"></i></h2>
    <p class="${foot} ${fading}"></p>
  </article>`;
