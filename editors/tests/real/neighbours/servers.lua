-- How each real neighbour is started, under the name that nvim-lspconfig gives its client.

local function installed(path)
  return vim.fs.joinpath(vim.env.WEFT_EDITORS, path)
end

local PACKAGES = installed('frameworks/node_modules')
local SCRIPTS = { 'javascript', 'javascriptreact', 'typescript', 'typescriptreact' }
local WEFT_PLUGIN = { name = 'weft-ls', location = vim.env.HOME }
local VUE_PLUGIN = {
  name = '@vue/typescript-plugin',
  location = PACKAGES .. '/@vue/language-server',
  languages = { 'vue' },
  configNamespace = 'typescript',
}

local function command(folder, program, ...)
  return { installed(folder .. '/node_modules/.bin/' .. program), '--stdio', ... }
end

--- Vue's server has no TypeScript of its own, and asks the editor to pass its questions on.
local function pass_to_vtsls(_, questions, context)
  local vue = assert(vim.lsp.get_client_by_id(context.client_id))
  local id, name, arguments = unpack(questions[1])
  vim.wait(60000, function()
    return #vim.lsp.get_clients({ name = 'vtsls' }) > 0
  end)
  local params = { command = 'typescript.tsserverRequest', arguments = { name, arguments } }
  vim.lsp.get_clients({ name = 'vtsls' })[1]:request('workspace/executeCommand', params, function(_, answer)
    vue:notify('tsserver/response', { { id, answer and answer.body or vim.NIL } })
  end)
end

return {
  ts_ls = {
    cmd = command('neighbours', 'typescript-language-server'),
    filetypes = SCRIPTS,
    init_options = {
      plugins = { WEFT_PLUGIN },
      disableAutomaticTypingAcquisition = true,
      -- Its second process would answer from one file while the project loads.
      tsserver = { useSyntaxServer = 'never' },
    },
  },
  vtsls = {
    cmd = command('frameworks', 'vtsls'),
    filetypes = { 'vue', unpack(SCRIPTS) },
    settings = {
      vtsls = { tsserver = { globalPlugins = { VUE_PLUGIN, WEFT_PLUGIN } } },
      typescript = { disableAutomaticTypeAcquisition = true, tsserver = { useSyntaxServer = 'never' } },
    },
  },
  tsc = {
    cmd = { installed('typescript7/node_modules/.bin/tsc'), '--lsp', '--stdio' },
    filetypes = SCRIPTS,
    settings = { typescript = { disableAutomaticTypeAcquisition = true } },
  },
  vue_ls = {
    cmd = command('frameworks', 'vue-language-server'),
    filetypes = { 'vue' },
    handlers = { ['tsserver/request'] = pass_to_vtsls },
  },
  svelte = { cmd = command('frameworks', 'svelteserver'), filetypes = { 'svelte' } },
  astro = {
    cmd = command('frameworks', 'astro-ls'),
    filetypes = { 'astro' },
    init_options = { typescript = { tsdk = PACKAGES .. '/typescript/lib' } },
  },
  angularls = {
    cmd = command('frameworks', 'ngserver', '--tsProbeLocations', PACKAGES, '--ngProbeLocations', PACKAGES),
    filetypes = { 'typescript', 'html', 'htmlangular' },
  },
  tailwindcss = {
    cmd = command('frameworks', 'tailwindcss-language-server'),
    filetypes = { 'css', 'scss', 'less', 'html', 'typescriptreact' },
    -- Without this it watches the files itself, with a native module.
    capabilities = { workspace = { didChangeWatchedFiles = { dynamicRegistration = true } } },
  },
  somesass_ls = {
    cmd = command('frameworks', 'some-sass-language-server'),
    filetypes = { 'scss', 'sass' },
    -- With no section of its own it reads only the open files.
    settings = { somesass = { suggestAllFromOpenDocument = true } },
  },
  cssls = {
    cmd = command('neighbours', 'vscode-css-language-server'),
    filetypes = { 'css', 'scss', 'less' },
    settings = { css = { validate = true }, scss = { validate = true }, less = { validate = true } },
  },
  html = {
    cmd = command('neighbours', 'vscode-html-language-server'),
    filetypes = { 'html' },
    init_options = { embeddedLanguages = { css = true, javascript = true } },
  },
}
