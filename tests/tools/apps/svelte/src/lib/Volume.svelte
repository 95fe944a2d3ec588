<script>
  import './buttons.css';
  import speaker from './speaker.svg';

  let level = $state(0.5);
  let muted = $state(false);
  let group;

  function louder() {
    level = Math.min(1, level + 0.25);
    group.querySelector('.meter').classList.add('touched');
  }
</script>

<div class="volume" bind:this={group}>
  <img src={speaker} alt="" />
  <div class="meter" style:--level={level}></div>
  <button class="button" onclick={louder}>Louder</button>
  <input id="mute" type="checkbox" bind:checked={muted} />
  <label for="mute" class={`switch ${muted ? 'switch-on' : 'switch-off'}`}>Mute</label>
</div>

<style>
  .volume {
    --meter-height: 0.375rem;
    display: flex;
  }

  .meter {
    width: calc(var(--level) * 8rem);
    height: var(--meter-height);
  }

  .meter:global(.touched) {
    background: var(--accent);
  }

  #mute {
    accent-color: var(--accent);
  }

  .switch {
    user-select: none;
  }

  .switch-on {
    color: #991b1b;
  }

  .switch-off {
    color: #4b5563;
  }

  .balance {
    width: 4rem;
  }
</style>
