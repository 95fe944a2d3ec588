<script setup>
import styles from './PlantCard.module.css';
</script>

<template>
  <article class="rounded-t-pot">
    <ul :class="styles.grid">
      <li :class="styles.leaf">Fern</li>
    </ul>
  </article>
</template>
