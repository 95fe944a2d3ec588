-- Plays the scene that the first argument names, in a copy of the fixture.

local CARD = 'src/components/ProductCard.tsx'
local SHEET = 'src/components/ProductCard.module.scss'
local LIST = 'src/components/ProductList.tsx'
local ALIASED = 'src/Aliased.tsx'
local TYPO = 'src/components/Typo.tsx'

local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 20), 'waited in vain for ' .. what)
end

--- Opens a file with the cursor on the first match of a pattern.
local function open(file, pattern)
  if vim.fn.expand('%:.') ~= file then
    vim.cmd.edit(file)
  end
  wait_for('the server', function()
    return #vim.lsp.get_clients({ bufnr = 0, name = 'weft_ls' }) == 1
  end)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, file .. ' does not hold ' .. pattern)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(vim.fn.bufnr(buffer), 0, -1, true), '\n')
end

local function wait_for_text(file, text)
  wait_for(text .. ' in ' .. file, function()
    return vim.fn.bufloaded(file) == 1 and text_of(file):find(text, 1, true)
  end)
end

local function wait_for_cursor(file, text)
  wait_for('the cursor on ' .. text, function()
    return vim.fn.expand('%:.') == file and vim.api.nvim_get_current_line():find(text, 1, true)
  end)
end

local function wait_for_warning(buffer)
  wait_for('a warning', function()
    return vim.tbl_get(vim.diagnostic.get(buffer), 1, 'code') == 'unknown-class'
  end)
end

local function wait_for_lens(title)
  wait_for('the lens ' .. title, function()
    return vim.iter(vim.lsp.codelens.get(0)):any(function(lens)
      return lens.range.start.line + 1 == vim.fn.line('.') and lens.command.title:find(title)
    end)
  end)
end

local scenes = {}

scenes['definition'] = function()
  open(CARD, 'card__title')
  vim.lsp.buf.definition()
  wait_for_cursor(SHEET, '&__title')
end

scenes['hover'] = function()
  open(CARD, 'card__title')
  vim.lsp.buf.hover()
  wait_for('the hover', function()
    local window = vim.b.lsp_floating_preview
    return window and text_of(vim.api.nvim_win_get_buf(window)):find('font-size: 1.25rem', 1, true)
  end)
end

scenes['a lens lists the references'] = function()
  open(SHEET, '&__title')
  wait_for_lens('^1 reference$')
  vim.lsp.codelens.run()
  wait_for('the quickfix list', function()
    return vim.bo.buftype == 'quickfix'
  end)
  vim.cmd.cfirst()
  wait_for_cursor(CARD, 'styles.card__title')
  assert(vim.fn.expand('<cword>') == 'card__title')
end

scenes['a lens opens its target'] = function()
  open('outlet/overrides/app/banner.js', 'Sale')
  wait_for_lens('^Overrides ')
  vim.lsp.codelens.run()
  wait_for_cursor('outlet/node_modules/template/app/banner.js', 'Welcome')
  assert(#vim.lsp.get_clients({ _uninitialized = true }) == 1, 'a second server was started for a dependency')
end

scenes['a lens follows an edit of another file'] = function()
  open(SHEET, '&__title')
  wait_for_lens('^1 reference$')
  open(TYPO, 'prise')
  vim.cmd('normal! ciwcard__title')
  open(SHEET, '&__title')
  wait_for_lens('^2 references$')
end

scenes['a quick fix'] = function()
  open(TYPO, 'prise')
  wait_for_warning(0)
  vim.ui.select = function(actions, _, choose)
    choose(actions[1])
  end
  vim.lsp.buf.code_action()
  wait_for_text(TYPO, 'styles.price;')
end

scenes['a warning goes with its fix in another file'] = function()
  open(TYPO, 'prise')
  local buffer = vim.api.nvim_get_current_buf()
  wait_for_warning(buffer)
  open(SHEET, 'price')
  vim.fn.append('$', '.prise { margin: 0; }')
  wait_for('the warning to go', function()
    return #vim.diagnostic.get(buffer) == 0
  end)
end

scenes['rename'] = function()
  open(CARD, 'reduced')
  vim.ui.input = function(_, confirm)
    confirm('discounted')
  end
  vim.lsp.buf.rename()
  wait_for_text(CARD, '{ discounted: onSale }')
  wait_for_text(SHEET, '&.discounted {')
end

scenes['settings'] = function()
  vim.lsp.config('weft_ls', { settings = { weft = { diagnostics = { severity = { ['unknown-class'] = 'error' } } } } })
  open(TYPO, 'prise')
  wait_for_warning(0)
  assert(vim.diagnostic.get(0)[1].severity == vim.diagnostic.severity.ERROR)
end

--- Starts the TypeScript and CSS servers after weft-ls, as docs/editors.md sets them up.
local function open_beside(file, pattern)
  open(file, pattern)
  if not vim.lsp.is_enabled('ts_ls') then
    vim.lsp.config('ts_ls', {
      cmd = { 'typescript-language-server', '--stdio' },
      filetypes = { 'javascript', 'javascriptreact', 'typescript', 'typescriptreact' },
      root_dir = vim.fn.getcwd(),
      init_options = {
        plugins = { { name = 'weft-ls', location = vim.env.HOME } },
        disableAutomaticTypingAcquisition = true,
        -- Its second process would answer from one file while the project loads.
        tsserver = { useSyntaxServer = 'never' },
      },
    })
    vim.lsp.config('cssls', { cmd = { 'vscode-css-language-server', '--stdio' }, filetypes = { 'css', 'scss' } })
    vim.lsp.enable({ 'ts_ls', 'cssls' })
    vim.cmd('doautoall FileType')
  end
  wait_for('a neighbour', function()
    local clients = vim.lsp.get_clients({ bufnr = 0 })
    return #clients == 2 and clients[1].weft_shares_requests and clients[2].weft_shares_requests
  end)
end

--- What a request would list, as `file:line` in order.
local function listed(request)
  local places
  request({
    on_list = function(list)
      places = vim.tbl_map(function(item)
        return vim.fn.fnamemodify(item.filename, ':t') .. ':' .. item.lnum
      end, list.items)
    end,
  })
  wait_for('an answer', function()
    return places
  end)
  table.sort(places)
  return table.concat(places, ' ')
end

local function expect_list(request, wanted)
  local saw = listed(request)
  assert(saw == wanted, 'listed ' .. saw)
end

local function references(options)
  vim.lsp.buf.references(nil, options)
end

scenes['beside its neighbours, one key gives one place'] = function()
  for _, jump in ipairs({
    { CARD, 'card__title', 'ProductCard.module.scss', '&__title' },
    { LIST, 'useListProductsQuery()', 'catalogue.ts', 'listProducts:' },
    { ALIASED, 'ProductCard, look', 'ProductCard.tsx', 'function ProductCard' },
    { ALIASED, "ProductCard'", 'ProductCard.tsx', 'import classNames' },
    { CARD, 'styles.card__title', 'ProductCard.module.scss', '' },
    { CARD, 'module.scss', 'ProductCard.module.scss', '' },
    { ALIASED, 'module.scss', 'ProductCard.module.scss', '' },
  }) do
    open_beside(jump[1], jump[2])
    local saw = listed(vim.lsp.buf.definition)
    assert(saw:match('^' .. vim.pesc(jump[3]) .. ':%d+$'), jump[2] .. ' listed ' .. saw)
    vim.lsp.buf.definition()
    wait_for('the jump from ' .. jump[2], function()
      return vim.fn.expand('%:t') == jump[3] and vim.api.nvim_get_current_line():find(jump[4], 1, true)
    end)
  end
end

scenes['beside its neighbours, each reference is listed once'] = function()
  open_beside(ALIASED, 'ProductCard, look')
  expect_list(references, 'Aliased.tsx:1 Aliased.tsx:4 ProductCard.tsx:13 ProductList.tsx:12 ProductList.tsx:2')
  open_beside(LIST, 'useListProductsQuery()')
  expect_list(references, 'ProductList.tsx:1 ProductList.tsx:5 catalogue.ts:13 catalogue.ts:29')
  open_beside(SHEET, 'reduced')
  expect_list(references, 'ProductCard.module.scss:' .. vim.fn.line('.') .. ' ProductCard.tsx:17')
end

scenes['beside its neighbours, an override lists each layer once'] = function()
  open_beside('storefront/app/pages/cart.jsx', "utils/shipping'")
  expect_list(vim.lsp.buf.definition, 'shipping.js:1 shipping.js:1')
end

scenes['beside its neighbours, a rename has one owner'] = function()
  local asked = 0
  local function rename_to(name)
    vim.ui.input = function(_, confirm)
      asked = asked + 1
      confirm(name)
    end
    assert(#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/rename' }) == 1)
    vim.lsp.buf.rename()
  end
  open_beside(SHEET, 'reduced')
  rename_to('discounted')
  wait_for_text(CARD, '{ discounted: onSale }')
  open_beside(LIST, 'useListProductsQuery()')
  rename_to('useListWaresQuery')
  wait_for_text('src/store/catalogue.ts', 'listWares: build')
  open_beside(LIST, 'prefetchBasket')
  rename_to('warmUp')
  wait_for_text(LIST, '() => warmUp()')
  assert(asked == 3)
end

-- As a file explorer does it.
scenes['beside its neighbours, the imports of a moved sheet follow'] = function()
  open_beside(ALIASED, 'look')
  local old, new = vim.fn.fnamemodify(SHEET, ':p'), vim.fn.fnamemodify('src/styles/Card.module.scss', ':p')
  local files = { { oldUri = vim.uri_from_fname(old), newUri = vim.uri_from_fname(new) } }
  for _, client in ipairs(vim.lsp.get_clients({ method = 'workspace/willRenameFiles' })) do
    local answer = assert(client:request_sync('workspace/willRenameFiles', { files = files }, 30000))
    vim.lsp.util.apply_workspace_edit(answer.result or {}, client.offset_encoding)
  end
  wait_for_text(CARD, "from '../styles/Card.module.scss';")
  wait_for_text(ALIASED, "from '@/styles/Card.module.scss';")
end

vim.cmd('filetype on')
vim.lsp.enable('weft_ls')
scenes[arg[1]]()
assert(vim.v.errmsg == '', vim.v.errmsg)
-- On its way out Neovim kills a server that is still starting, may write to it after that, and dies of SIGPIPE.
wait_for('every server to have started', function()
  return #vim.lsp.get_clients({ _uninitialized = true }) == #vim.lsp.get_clients()
end)
