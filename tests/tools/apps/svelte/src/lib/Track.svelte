<script>
  import { tooltip } from './tooltip.js';

  let { track, active } = $props();
  const heart = $derived(track.liked ? 'heart-full' : 'heart-empty');
</script>

<li class="track mood-{track.mood}" class:is-current={active}>
  <span class={['disc', active && 'turning']}></span>
  <span class={{ title: true, active }} use:tooltip={track.name}>{track.name}</span>
  <i class={heart}></i>
</li>

<style>
  .track {
    padding: 0.5rem;
    transition: background-color 0.2s;

    &.is-current {
      background-color: #fce7f3;
    }
  }

  .mood-calm {
    color: #0e7490;
  }

  .mood-loud {
    color: #c2410c;
  }

  .disc {
    display: inline-block;
  }

  .turning {
    animation: spin 2s linear infinite;
  }

  .title {
    margin-inline: 0.5rem;
  }

  .active {
    font-weight: 700;
  }

  .heart-full::after {
    content: '♥';
  }

  .heart-empty::after {
    content: '♡';
  }

  .duration {
    float: right;
  }
</style>
