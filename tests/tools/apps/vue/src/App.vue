<script setup>
import { computed, ref } from 'vue';
import BaseCard from './components/BaseCard.vue';
import ProgressBar from './components/ProgressBar.vue';
import ReleaseNotes from './components/ReleaseNotes.vue';
import SavedToast from './components/SavedToast.vue';
import TaskFilter from './components/TaskFilter.vue';
import TaskItem from './components/TaskItem.vue';
import { vFlash } from './directives/flash.js';

const tasks = ref([
  { id: 1, text: 'Write the brief', priority: 'high', done: true, late: false },
  { id: 2, text: 'Book a room', priority: 'low', done: false, late: true },
]);
const onlyOpen = ref(false);
const saved = ref(false);
const shown = computed(() => tasks.value.filter((task) => !(onlyOpen.value && task.done)));
const share = computed(() => tasks.value.filter((task) => task.done).length / tasks.value.length);

function add() {
  tasks.value.push({ id: tasks.value.length + 1, text: 'Untitled', priority: 'low', done: false, late: false });
  saved.value = true;
}

function switchTheme() {
  document.documentElement.classList.toggle('dark');
}
</script>

<template>
  <main class="board" :class="{ compact: onlyOpen }">
    <h1 id="board-name">Launch</h1>
    <button class="control" @click="add">Add a task</button>
    <button class="control control-quiet" @click="switchTheme">Switch the theme</button>
    <TaskFilter v-model="onlyOpen" />
    <BaseCard class="backlog" heading="Tasks" raised>
      <TransitionGroup name="list" tag="ul" class="tasks" aria-labelledby="board-name">
        <TaskItem v-for="task in shown" :key="task.id" :task="task" />
      </TransitionGroup>
      <template #footer>
        <span v-flash="shown.length" class="count">{{ shown.length }} shown</span>
        <small class="hint muted">Newest last</small>
      </template>
    </BaseCard>
    <ProgressBar class="slim" :share="share" />
    <ReleaseNotes />
    <SavedToast v-model="saved" />
  </main>
</template>

<style scoped src="./styles/controls.css"></style>

<style scoped>
.board {
  display: grid;
  background: var(--surface);
}

#board-name {
  letter-spacing: 0.02em;
}

.backlog {
  margin-block: 1.5rem;
}

.backlog :deep(.card-body) {
  min-height: 6rem;
}

.tasks {
  list-style: none;
}

.tasks > .task {
  border-bottom: 1px solid #e2e8f0;
}

.count {
  font-variant-numeric: tabular-nums;
}

.just-changed {
  background: #fef9c3;
}

.list-enter-active,
.list-leave-active {
  transition: translate 0.3s;
}

.list-enter-from {
  translate: -2rem;
}

.list-leave-to {
  translate: 2rem;
}

.sidebar {
  width: 12rem;
}
</style>
