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

local function refresh_lenses(_, _, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for bufnr in pairs(client and client.attached_buffers or {}) do
    vim.lsp.codelens.refresh({ bufnr = bufnr })
  end
  return vim.NIL
end

---@type vim.lsp.Config
return {
  cmd = { 'weft-ls' },
  filetypes = {
    'javascript', 'javascriptreact', 'typescript', 'typescriptreact',
    'css', 'scss', 'sass', 'less', 'postcss',
    'html', 'xhtml', 'htmlangular', 'vue', 'svelte', 'astro', 'mdx',
    'json', 'jsonc',
  },
  -- In order of priority, so that one server sees all the packages of a repository.
  root_markers = { 'weft.json', '.git', 'package.json' },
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
  on_attach = function(_, bufnr)
    if follows_lenses then
      vim.lsp.codelens.enable(true, { bufnr = bufnr })
    else
      vim.lsp.codelens.refresh({ bufnr = bufnr })
    end
  end,
}
