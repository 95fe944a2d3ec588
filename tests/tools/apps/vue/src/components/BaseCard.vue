<script setup>
defineProps({ heading: String, raised: Boolean });
</script>

<template>
  <section class="card" :class="{ raised }">
    <h2 class="title">{{ heading }}</h2>
    <div class="card-body"><slot /></div>
    <footer v-if="$slots.footer" class="card-footer"><slot name="footer" /></footer>
  </section>
</template>

<style scoped>
.card {
  --card-padding: 1rem;
  padding: var(--card-padding);
}

.card.raised {
  box-shadow: 0 1px 4px #0003;
}

.title {
  font-size: 1.25rem;
}

.dark .title {
  color: #f1f5f9;
}

.card-footer {
  padding-top: calc(var(--card-padding) / 2);
}

:slotted(.hint) {
  float: right;
}

.card-image {
  aspect-ratio: 16 / 9;
}
</style>
