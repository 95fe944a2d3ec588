---@brief
---
--- weft-ls follows the links in web projects that other servers cannot: CSS Modules, import aliases,
--- RTK Query hooks, custom properties and custom data. It runs beside ts_ls, cssls and html.
---
--- `vim.lsp.codelens.run()` runs the lens on the cursor's line.

local function encoding_of(context)
  return assert(vim.lsp.get_client_by_id(context.client_id)).offset_encoding
end

--- The arguments of a lens command are the document's URI, the lens's position and the locations.
local function list_locations(command, context)
  local items = vim.lsp.util.locations_to_items(command.arguments[3], encoding_of(context))
  if #items == 0 then
    vim.notify('weft-ls: no locations')
    return
  end
  vim.fn.setqflist({}, ' ', { title = command.title, items = items })
  vim.cmd('botright copen')
end

local function open_locations(command, context)
  local locations = command.arguments[3]
  if #locations == 1 then
    vim.lsp.util.show_document(locations[1], encoding_of(context), { focus = true })
  else
    list_locations(command, context)
  end
end

--- Neovim 0.12 keeps lenses fresh once they are enabled. 0.11 must be told each time.
local follows_lenses = vim.lsp.codelens.enable ~= nil

--- `vim.lsp.codelens.refresh()` drops a call while another is under way, and with it the newer lenses.
--- So each request is made here, and only the answer to the last one counts.
local last_lens_request = {}

local function request_lenses(client, bufnr)
  local turn = {}
  last_lens_request[bufnr] = turn
  local params = { textDocument = vim.lsp.util.make_text_document_params(bufnr) }
  client:request('textDocument/codeLens', params, function(failure, lenses, context)
    if last_lens_request[bufnr] == turn and not failure and vim.api.nvim_buf_is_loaded(bufnr) then
      vim.lsp.codelens.on_codelens(nil, lenses or {}, context)
    end
  end, bufnr)
end

local function refresh_lenses(_, _, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for bufnr in pairs(client and client.attached_buffers or {}) do
    request_lenses(client, bufnr)
  end
  return vim.NIL
end

--- The server's name for each neighbour, by the name of its client.
local NEIGHBOURS = {
  ts_ls = 'typescript', tsserver = 'typescript', vtsls = 'typescript', tsgo = 'typescript',
  ['typescript-tools'] = 'typescript',
  vue_ls = 'vue', volar = 'vue', svelte = 'svelte', astro = 'astro',
  cssls = 'css', somesass_ls = 'sass', html = 'html',
}
local EXTENSIONS = {
  javascript = { 'js', 'mjs', 'cjs' }, javascriptreact = { 'jsx' },
  typescript = { 'ts', 'mts', 'cts' }, typescriptreact = { 'tsx' },
}

--- Tells the server which other servers run, and for which files. `leaving` is a client that is about to stop.
local function announce_neighbours(own, leaving)
  local neighbours = vim.empty_dict()
  for _, client in ipairs(vim.lsp.get_clients()) do
    local name = NEIGHBOURS[client.name]
    if name and client ~= leaving and not client:is_stopped() then
      neighbours[name] = neighbours[name] or {}
      for _, filetype in ipairs(client.config.filetypes or {}) do
        vim.list_extend(neighbours[name], EXTENSIONS[filetype] or { filetype })
      end
    end
  end
  if not vim.deep_equal(own.settings.neighbours or {}, neighbours) then
    own.settings = vim.tbl_extend('force', own.settings, { neighbours = neighbours })
    own:notify('workspace/didChangeConfiguration', { settings = own.settings })
  end
end

--- Whether weft-ls renames the name under the cursor; nil where it does not run.
local function claims_rename()
  local own = vim.lsp.get_clients({ bufnr = 0, name = 'weft_ls' })[1]
  if not own then
    return nil
  end
  local params = vim.lsp.util.make_position_params(0, own.offset_encoding)
  local answer = own:request_sync('textDocument/prepareRename', params, 2000, 0)
  return answer ~= nil and answer.result ~= nil
end

--- Neovim lets every client that supports a rename make its own. So while the cursor is on a name of
--- weft-ls no other does, and on any other name weft-ls does not.
local function share_rename(client)
  if client.weft_shares_rename then
    return
  end
  client.weft_shares_rename = true
  local supports = client.supports_method
  client.supports_method = function(self, method, ...)
    local is_supported = supports(self, method, ...)
    if method ~= 'textDocument/rename' or not is_supported or #vim.lsp.get_clients({ bufnr = 0 }) < 2 then
      return is_supported
    end
    local is_claimed = claims_rename()
    return is_claimed == nil or is_claimed == (client.name == 'weft_ls')
  end
end

--- Keeps both up to date, for neighbours that start or stop later.
local function watch_neighbours(own)
  vim.api.nvim_create_autocmd({ 'LspAttach', 'LspDetach' }, {
    group = vim.api.nvim_create_augroup('weft_ls.' .. own.id, {}),
    callback = function(event)
      if own:is_stopped() then
        return true
      end
      local client = assert(vim.lsp.get_client_by_id(event.data.client_id))
      local is_leaving = event.event == 'LspDetach' and vim.tbl_count(client.attached_buffers) <= 1
      announce_neighbours(own, is_leaving and client or nil)
      -- After the other handlers, which may map a key only if the client supports a rename.
      vim.schedule(function()
        vim.tbl_map(share_rename, vim.lsp.get_clients({ bufnr = event.buf }))
      end)
    end,
  })
end

---@type vim.lsp.Config
return {
  cmd = { 'weft-ls' },
  filetypes = {
    'javascript', 'javascriptreact', 'typescript', 'typescriptreact',
    'css', 'scss', 'sass', 'less', 'postcss', 'stylus',
    'html', 'xhtml', 'htmlangular', 'vue', 'svelte', 'astro', 'mdx',
    'pug', 'razor', 'jinja', 'htmldjango',
    'json', 'jsonc',
  },
  -- In order of priority, so that one server sees all the packages of a repository.
  root_markers = { 'weft.json', '.git', 'package.json' },
  -- A dependency has a package.json too, but is served by its project's server.
  reuse_client = function(client, config)
    local root = config.root_dir
    local holds_it = function(folder)
      return root == folder.name or (root or ''):find('/node_modules/') and vim.startswith(root, folder.name .. '/')
    end
    local is_same_root = root == client.root_dir or vim.iter(client.workspace_folders or {}):any(holds_it)
    return client.name == config.name and not client:is_stopped() and is_same_root
  end,
  capabilities = {
    -- Neovim 0.11 pulls diagnostics only for the buffer that changed, so a warning would outlive
    -- its fix in another file. Without this capability the server pushes them.
    textDocument = { diagnostic = vim.NIL },
    workspace = { codeLens = { refreshSupport = true } },
  },
  commands = {
    ['weft.showReferences'] = list_locations,
    ['weft.openLocations'] = open_locations,
  },
  handlers = not follows_lenses and { ['workspace/codeLens/refresh'] = refresh_lenses } or nil,
  on_init = watch_neighbours,
  on_attach = function(client, bufnr)
    if follows_lenses then
      vim.lsp.codelens.enable(true, { bufnr = bufnr })
    else
      request_lenses(client, bufnr)
    end
  end,
}
