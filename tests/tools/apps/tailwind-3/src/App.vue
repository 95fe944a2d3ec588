<script setup>
import PlantCard from './components/PlantCard.vue';
</script>

<template>
  <main class="container mx-auto">
    <nav class="toolbar pill h-[--bar-height] bg-moss [--dot:5px]">
      <i class="text-moss-dark block w-[calc(var(--dot)*2)]"></i>
    </nav>
    <PlantCard />
    <p class="md:two-columns">Water on Sundays.</p>
  </main>
</template>

<style scoped>
.container {
  padding-block: 13px;
}

.toolbar {
  letter-spacing: 2px;
}

.text-moss-dark {
  font-weight: 700;
}

.sidebar {
  float: left;
}
</style>
