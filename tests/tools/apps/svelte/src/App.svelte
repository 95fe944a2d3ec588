<script>
  import { fade } from 'svelte/transition';
  import './lib/buttons.css';
  import Lyrics from './lib/Lyrics.svelte';
  import Panel from './lib/Panel.svelte';
  import Track from './lib/Track.svelte';
  import TrackDetails from './lib/TrackDetails.svelte';
  import Volume from './lib/Volume.svelte';

  const tracks = [
    { name: 'Low Tide', mood: 'calm', liked: true, year: 2019 },
    { name: 'Overdrive', mood: 'loud', liked: false, year: 2024 },
  ];
  let current = $state(0);
  let playing = $state(false);
  let night = $state(false);

  $effect(() => {
    document.body.classList.toggle('night', night);
  });
</script>

<main class="player" class:playing>
  <h1 id="station">Radio Weft</h1>
  <button class="button" onclick={() => (playing = !playing)}>Play</button>
  <button class="button" onclick={() => (current = (current + 1) % tracks.length)}>Next</button>
  <button class="button {night ? 'pressed' : ''}" onclick={() => (night = !night)}>Night mode</button>
  {#if playing}
    <p class="on-air" transition:fade>On air</p>
  {/if}
  <Panel heading="Queue" class="queue" --panel-edge="#f9a8d4">
    <ol class="tracks">
      {#each tracks as track, index (track.name)}
        <Track {track} active={index === current} />
      {/each}
    </ol>
    {#snippet footer()}
      <small class="total subtle">{tracks.length} tracks</small>
    {/snippet}
  </Panel>
  <TrackDetails track={tracks[current]} />
  <Volume />
  <Lyrics />
</main>

<style>
  .player {
    display: grid;
  }

  .playing {
    outline: 2px solid var(--accent);
  }

  :global(body.night) .player {
    background: #111827;
  }

  #station {
    letter-spacing: 0.05em;
  }

  .pressed {
    box-shadow: inset 0 1px 3px #0006;
  }

  .on-air {
    animation: blink 1s infinite;
  }

  .player :global(.queue) {
    margin-block: 1.5rem;
  }

  .tracks {
    list-style: none;
  }

  .tracks > :global(.track) {
    border-bottom: 1px solid #e5e7eb;
  }

  .total {
    font-style: italic;
  }

  .equalizer {
    height: 3rem;
  }

  @keyframes blink {
    50% {
      opacity: 0.2;
    }
  }

  @keyframes -global-spin {
    to {
      rotate: 1turn;
    }
  }
</style>
