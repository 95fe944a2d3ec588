<template>
  <span class="chip"><em class="label"></em></span>
</template>

<style scoped>
.chip { padding: 14px }
.wide { width: 15px }
.label { font-size: 16px }
</style>
