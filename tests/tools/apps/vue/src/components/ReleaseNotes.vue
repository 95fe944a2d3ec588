<script setup>
const notes = '<p class="lead">Boards can be shared. Press <kbd class="key">S</kbd> to try it.</p>';
</script>

<template>
  <article class="notes" v-html="notes" />
</template>

<style scoped>
.notes {
  line-height: 1.6;
}

.notes :deep(.lead) {
  font-size: 1.125rem;
}

:global(.key) {
  border: 1px solid #94a3b8;
}
</style>
