<script setup>
import styles from './PlantCard.module.css';
</script>

<template>
  <ul :class="styles.grid">
    <li :class="styles.leaf">Fern</li>
    <li :class="styles.frond">Palm</li>
  </ul>
</template>
