<script>
  let { track, size = 'small' } = $props();
</script>

<aside class="details">
  <i class={['pin', size].join('-')}></i>
  {#each Object.values(track) as value}
    <code class="token {typeof value}">{value}</code>
  {/each}
</aside>

<style>
  .details {
    display: flex;
  }

  .pin-small {
    width: 0.5rem;
  }

  .token {
    padding-inline: 0.25rem;
  }

  .string {
    color: #15803d;
  }

  .number {
    color: #1d4ed8;
  }

  .boolean {
    color: #7e22ce;
  }
</style>
