<script>
  let { heading, class: className, children, footer } = $props();
</script>

<section class={['panel', className]}>
  <h2 class="title">{heading}</h2>
  {@render children()}
  {#if footer}
    <footer class="panel-footer">{@render footer()}</footer>
  {/if}
</section>

<style>
  .panel {
    border: 1px solid var(--panel-edge, #d1d5db);
  }

  .title {
    font-size: 1.125rem;
  }

  .panel-footer {
    text-align: right;
  }

  .panel-footer :global(small) {
    font-size: 0.7rem;
  }
</style>
