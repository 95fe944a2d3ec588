<script>
  const lyrics = '<p class="verse">The sea goes out</p><p class="chorus">And comes back in</p>';
</script>

<blockquote class="lyrics">{@html lyrics}</blockquote>

<style>
  .lyrics {
    font-family: serif;
  }

  .lyrics :global(.verse) {
    text-indent: 1rem;
  }

  .lyrics :global {
    .chorus {
      font-style: italic;
    }
  }
</style>
