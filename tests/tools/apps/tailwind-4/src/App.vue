<script setup>
import PlantCard from './components/PlantCard.vue';

const tones = { dry: 'border-2 border-clay', fine: 'border border-moss/50' };
</script>

<template>
  <main class="container mx-auto -mt-gutter">
    <nav class="toolbar h-(--bar-height) bg-moss [--dot:5px] tablet:p-4">
      <i class="block w-[calc(var(--dot)*2)] min-h-[var(--bar-height)]"></i>
    </nav>
    <PlantCard :class="tones.dry" />
    <PlantCard :class="tones.fine" />
    <p class="footnote md:halo text-clay!">Water on Sundays.</p>
  </main>
</template>

<style scoped>
.container {
  padding-block: 13px;
}

.toolbar {
  letter-spacing: 2px;
}

.sidebar {
  float: left;
}
</style>
