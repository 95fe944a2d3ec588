<script setup>
import { computed } from 'vue';
import OwnerChip from './OwnerChip.vue';

const props = defineProps({ task: Object });
const MARKS = { done: 'mark-ticked', open: 'mark-empty' };
const dueClasses = computed(() => ({ 'is-late': props.task.late }));
</script>

<template>
  <li :class="['task', `priority-${task.priority}`]">
    <i :class="MARKS[task.done ? 'done' : 'open']" />
    <span class="title" :class="task.done ? 'struck' : 'pending'">{{ task.text }}</span>
    <time class="due" :class="dueClasses">Friday</time>
    <OwnerChip name="Ada" :away="task.late" />
  </li>
</template>

<style scoped>
.task {
  padding-block: 0.5rem;
}

.compact .task {
  padding-block: 0.125rem;
}

.priority-high {
  border-left: 3px solid #dc2626;
}

.priority-low {
  border-left: 3px solid #cbd5e1;
}

.mark-ticked::before {
  content: '☑';
}

.mark-empty::before {
  content: '☐';
}

.title {
  margin-inline: 0.5rem;
}

.struck {
  text-decoration: line-through;
}

.pending {
  font-weight: 600;
}

.due {
  font-size: 0.75rem;

  &.is-late {
    animation: pulse 2s infinite;
  }
}

.drag-handle {
  cursor: grab;
}
</style>
