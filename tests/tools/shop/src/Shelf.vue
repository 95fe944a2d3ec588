<script setup>
import Chip from './Chip.vue';

const isFull = true;
</script>

<template>
  <ul class="shelf" :class="{ full: isFull }">
    <li :class="$style.slot"><Chip class="wide" /></li>
  </ul>
</template>

<style scoped>
.shelf { gap: 11px }
.full { flex: 1 }
.shelf .chip { margin: 12px }
.night .shelf { color: silver }
</style>

<style module>
.slot { min-width: 13px }
</style>
