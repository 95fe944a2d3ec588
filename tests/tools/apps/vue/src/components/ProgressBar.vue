<script>
export default {
  props: { share: Number },
  computed: {
    fillClasses() {
      return ['fill', this.share < 0.5 && 'behind'];
    },
    colour() {
      return this.share < 0.5 ? 'orange' : 'green';
    },
  },
};
</script>

<template>
  <div class="track" :style="{ '--share': share }">
    <div :class="fillClasses" />
  </div>
</template>

<style scoped>
.track {
  height: 1rem;
  background: #e2e8f0;
}

.track.slim {
  height: 0.25rem;
}

.fill {
  width: calc(var(--share) * 100%);
  background: v-bind(colour);
}

.behind {
  animation: throb 1s infinite alternate;
}

@keyframes throb {
  to {
    scale: 1 1.5;
  }
}
</style>
