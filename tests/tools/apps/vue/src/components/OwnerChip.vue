<script setup>
import { useCssModule } from 'vue';

defineProps({ name: String, away: Boolean });
const classes = useCssModule();
</script>

<template>
  <span :class="[$style.chip, { [$style.away]: away }]">
    <b :class="classes.initial">{{ name[0] }}</b>
  </span>
</template>

<style module>
.chip {
  border-radius: 1rem;
  background-image: url('../assets/tick.svg');
}

.away {
  animation: doze 3s infinite;
}

.initial {
  text-transform: uppercase;
}

.portrait {
  object-fit: cover;
}

@keyframes doze {
  to {
    filter: grayscale(1);
  }
}
</style>
