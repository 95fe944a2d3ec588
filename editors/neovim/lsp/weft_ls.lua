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
  ts_ls = 'typescript', tsserver = 'typescript', ['typescript-tools'] = 'typescript',
  vtsls = 'vtsls', tsc = 'typescript7', tsgo = 'typescript7',
  vue_ls = 'vue', volar = 'vue', svelte = 'svelte', astro = 'astro', angularls = 'angular',
  cssls = 'css', somesass_ls = 'sass', tailwindcss = 'tailwind', html = 'html',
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

--- How long another server's request waits for weft-ls.
local PATIENCE_MS = 2000

--- Whether weft-ls renames the name under the cursor; nil where it does not run.
local function claims_rename()
  local own = vim.lsp.get_clients({ bufnr = 0, name = 'weft_ls' })[1]
  if not own then
    return nil
  end
  local params = vim.lsp.util.make_position_params(0, own.offset_encoding)
  local answer = own:request_sync('textDocument/prepareRename', params, PATIENCE_MS, vim.api.nvim_get_current_buf())
  return answer ~= nil and answer.result ~= nil
end

--- Neovim lets every client that supports a rename make its own. So while the cursor is on a name of
--- weft-ls no other does, and on any other name weft-ls does not.
local function share_rename(client)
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

--- A definition's answer, which has three forms, as a list.
local function as_list(result)
  return result and (vim.islist(result) and result or { result }) or {}
end

local function uri_of(place)
  return place.targetUri or place.uri
end

--- One server points at the dot of `.card`, and another at its first letter. So the column is left out.
local function line_of(place)
  return vim.uri_to_fname(uri_of(place)) .. ':' .. (place.targetSelectionRange or place.range).start.line
end

local function has_extension(place, extensions)
  return vim.list_contains(extensions, uri_of(place):match('%.(%w+)$'))
end

local function is_script(place)
  return has_extension(place, { 'js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts' })
end

local function is_style_or_asset(place)
  return not is_script(place) and not has_extension(place, { 'json' })
end

--- Those of a neighbour's definitions that add something to the definitions of weft-ls.
local function worth_listing(theirs, ours, is_claimed)
  -- For a hook, the neighbour has only the line that destructures it.
  if is_claimed and vim.iter(ours):any(is_script) then
    return {}
  end
  local our_lines = vim.tbl_map(line_of, ours)
  -- For a stylesheet or an asset, TypeScript has the `declare module '*.css'` that gives it a type.
  local has_real_file = vim.iter(ours):any(is_style_or_asset) or vim.iter(theirs):any(is_style_or_asset)
  return vim.tbl_filter(function(place)
    local is_stand_in = has_real_file and vim.endswith(uri_of(place), '.d.ts')
    return not is_stand_in and not vim.list_contains(our_lines, line_of(place))
  end, theirs)
end

--- Asks weft-ls at the position of a neighbour's request. It calls back in any case, also if weft-ls has stopped.
local function ask_own(own, neighbour, method, params, bufnr, on_result)
  local row = params.position.line
  local line = vim.api.nvim_buf_get_lines(bufnr, row, row + 1, false)[1] or ''
  local byte = vim.str_byteindex(line, neighbour.offset_encoding, params.position.character, false)
  local position = { line = row, character = vim.str_utfindex(line, own.offset_encoding, byte, false) }
  local is_answered = false
  local function answer(_, result)
    if not is_answered then
      is_answered = true
      on_result(result)
    end
  end
  own:request(method, { textDocument = params.textDocument, position = position }, answer, bufnr)
  vim.defer_fn(answer, PATIENCE_MS)
end

--- Neovim lists the definitions of all clients, and jumps only if there is one. TypeScript 7 and the servers of
--- components load no plugin that could leave out their needless ones, so that is done here.
local function share_definition(client)
  local request = client.request
  client.request = function(self, method, params, handler, bufnr)
    local is_definition = method == 'textDocument/definition' and handler
    local buffer = is_definition and vim.uri_to_bufnr(params.textDocument.uri)
    local own = buffer and vim.lsp.get_clients({ bufnr = buffer, name = 'weft_ls' })[1]
    if not own then
      return request(self, method, params, handler, bufnr)
    end
    return request(self, method, params, function(failure, result, context)
      if #as_list(result) == 0 or not vim.api.nvim_buf_is_loaded(buffer) then
        return handler(failure, result, context)
      end
      ask_own(own, client, method, params, buffer, function(ours)
        ask_own(own, client, 'textDocument/prepareRename', params, buffer, function(claim)
          handler(failure, worth_listing(as_list(result), as_list(ours), claim ~= nil), context)
        end)
      end)
    end, bufnr)
  end
end

local function share_requests(client)
  if client.weft_shares_requests then
    return
  end
  client.weft_shares_requests = true
  share_rename(client)
  if NEIGHBOURS[client.name] then
    share_definition(client)
  end
end

--- Keeps all this up to date, for neighbours that start or stop later.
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
        vim.tbl_map(share_requests, vim.lsp.get_clients({ bufnr = event.buf }))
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
    'json', 'jsonc', 'yaml',
  },
  -- The only YAML that the server reads is that of pnpm's catalogs. With no folder given, the markers below decide.
  root_dir = function(buffer, start)
    local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
    if vim.bo[buffer].filetype ~= 'yaml' or name == 'pnpm-workspace.yaml' then
      start()
    end
  end,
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
