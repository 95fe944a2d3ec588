<script setup>
const open = defineModel({ type: Boolean });
</script>

<template>
  <button class="dismiss" :disabled="!open" @click="open = false">Dismiss</button>
  <Teleport to="body">
    <Transition name="fade" leave-active-class="sinking">
      <p v-if="open" class="toast" role="status">Saved</p>
    </Transition>
  </Teleport>
  <Transition>
    <span v-show="open" class="unread">1</span>
  </Transition>
</template>

<style scoped>
.dismiss {
  justify-self: end;
}

.toast {
  position: fixed;
}

.unread {
  color: #be123c;
}

.fade-enter-active {
  transition: opacity 0.2s;
}

.fade-enter-from {
  opacity: 0;
}

.fade-enter-to {
  opacity: 0.95;
}

.sinking {
  animation: sink 0.2s;
}

.v-enter-active {
  transition: scale 0.1s;
}

.v-enter-from {
  scale: 0;
}

.slide-enter-active {
  transition: translate 0.2s;
}

@keyframes sink {
  to {
    translate: 0 2rem;
  }
}
</style>
