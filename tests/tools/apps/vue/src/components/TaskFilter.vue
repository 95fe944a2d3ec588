<script setup>
import { useTemplateRef } from 'vue';

const onlyOpen = defineModel({ type: Boolean });
const form = useTemplateRef('form');

function search() {
  const field = form.value.querySelector('.query');
  field.classList.toggle('invalid', field.value === '');
}
</script>

<template>
  <form ref="form" class="filter" @submit.prevent="search">
    <input class="query control" aria-label="Search" />
    <button class="control">Search</button>
    <input id="only-open" v-model="onlyOpen" type="checkbox" />
    <label for="only-open">Hide finished tasks</label>
  </form>
</template>

<style scoped src="../styles/controls.css"></style>

<style scoped>
.filter {
  display: flex;
}

.query {
  flex: 1;
}

.invalid {
  outline: 2px solid #dc2626;
}

#only-open:checked + label {
  color: var(--accent);
}
</style>
